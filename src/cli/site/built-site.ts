// A built folder as the page reader sees a site: its pictures and its brand are among its files.
import { readFile } from 'node:fs/promises'
import { type Brand, findBrand } from '../../page/brand.ts'
import { type Site, takesBrand } from '../../page/choose.ts'
import { baseOf, notAPage, type Page } from '../../page/page.ts'
import type { BuiltFolder } from './built-folder.ts'
import { type CardMaker, SITE_PICTURE } from './cards/maker.ts'
import type { SiteRun } from './site-run.ts'

function fileAt(address: string, page: Page, folder: BuiltFolder): string | undefined {
  const { canonical = page.url } = page.facts
  return folder.fileAt(address, baseOf(page), URL.parse(canonical)?.origin)
}

/** That of the home page, or failing that of the page nearest to the root. */
async function brandOf(pages: Page[], folder: BuiltFolder, maker: CardMaker): Promise<Brand> {
  const depthOf = ({ name, isHome }: Page): number => name.split('/').length - (isHome ? 2 : 0)
  const [home] = pages.filter((page) => !notAPage(page)).sort((a, b) => depthOf(a) - depthOf(b))
  if (!home) return {}
  // As a path from the root, which may have left out that of the base.
  const find = (url: string): string | undefined => fileAt(url.replace(`${folder.base.origin}/`, '/'), home, folder)
  return findBrand(home, {
    async text(url) {
      const file = find(url)
      return file && new TextDecoder().decode(await readFile(folder.pathOf(file)))
    },
    async logo(url) {
      const file = find(url)
      return file ? maker.logo(SITE_PICTURE + file) : undefined
    },
  })
}

export async function builtSite(run: SiteRun, pages: Page[], maker: CardMaker): Promise<Site> {
  const { folder, options, preset, variables } = run
  const brand = takesBrand(options, variables) ? await brandOf(pages, folder, maker) : {}
  function pictureAt(address: string, page: Page): string | undefined {
    const file = fileAt(address, page, folder)
    return file && SITE_PICTURE + file
  }
  // An id in the assets folder has no leading slash, so `--var logo=logo.png` is never taken for a page's neighbour.
  const pictureSet: Site['pictureSet'] = ({ text, setFor }, page, name) => {
    const found = setFor === 'page' || /^(\.{0,2}\/|https?:)/i.test(text) ? pictureAt(text, page) : undefined
    if (!found && /^\.{0,2}\//.test(text)) throw new Error(`the ${name} ${text} is no file in the built folder`)
    return found ?? text
  }
  return { pages, brand, preset, variables, pictureAt, pictureSet }
}
