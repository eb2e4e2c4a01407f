// What a dropped or pasted file does to the card.
import { lookup } from '../../../../spelling.ts'
import { startFromPicture } from '../starts.ts'
import { asOneEdit, draft, notice, showsGallery } from '../state.ts'
import { type AnyStep, keyOf, type Row, selected } from '../steps.ts'
import { type UploadedFont, uploadAll } from '../uploads.ts'
import { add } from './additions.ts'
import { setKeys } from './keys.ts'
import { choose, keepAsDefault } from './variables.ts'

/** The keys with which a text is drawn in just this face, whatever others its family gains. */
function keysFor({ family, weight, italic }: UploadedFont): AnyStep {
  return { font: family, ...(weight && { weight }), italic }
}

/** For a font that came through a field. If that is the selected text's own, the text takes the face too. */
export function pickFont(font: UploadedFont, setField: (family: string) => void): void {
  asOneEdit(() => {
    setField(font.family)
    const row = selected.value
    if (row?.kind === 'text' && row.step.font === font.family) setKeys(row.path, keysFor(font))
  })
}

/** Of several faces, the one most like the text as it is. */
function setFont({ path, step }: Row, fonts: UploadedFont[]): void {
  const wanted = Number(step.weight) || 400
  const distance = ({ weight = wanted, italic }: UploadedFont): number =>
    Math.abs(weight - wanted) + (italic === Boolean(step.italic) ? 0 : 1000)
  setKeys(path, keysFor(fonts.toSorted((a, b) => distance(a) - distance(b))[0]))
}

const addPicture = (image: string): void => add('picture', { image, height: 80 })

/** A layer that shows a variable keeps it, and the picture becomes its default. */
function setPicture({ path, step }: Row, id: string): void {
  const name = /^\$\(?(\w+)\)?$/.exec(String(step.image))?.[1]
  if (name && lookup(draft.value?.preset.variables ?? {}, name)) {
    choose(name, id)
    keepAsDefault(name)
  } else if (String(step.image).includes('$')) addPicture(id)
  else setKeys(path, { image: id })
}

/** A picture goes into the selected picture or becomes a layer. A font goes onto the selected text. */
export async function takeFiles(files: File[]): Promise<void> {
  const aimedAt = keyOf(selected.value?.path)
  const added = await uploadAll(files)
  const report = notice.value
  const fonts = added.filter((each) => each.kind === 'font')
  const pictures = added.flatMap((each) => (each.kind === 'picture' ? each.id : []))
  // A layer that was selected while the files were on their way is not the one that they were meant for.
  const row = showsGallery.value || keyOf(selected.value?.path) !== aimedAt ? undefined : selected.value
  if (row?.kind === 'text' && fonts.length > 0) setFont(row, fonts)
  if (row?.kind === 'image' && pictures.length === 1) setPicture(row, pictures[0])
  else
    for (const id of pictures)
      if (showsGallery.value) startFromPicture(id)
      else addPicture(id)
  // A card that is opened starts without a notice.
  notice.value ??= report
}
