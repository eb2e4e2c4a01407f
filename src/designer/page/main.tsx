import { effect } from '@preact/signals'
import { render } from 'preact'
import { report } from './model/files.ts'
import { redraw } from './model/preview.ts'
import { refreshProject } from './model/project.ts'
import { openNamed, startFromUrl } from './model/starts.ts'
import { name, showsGallery, text } from './model/state.ts'
import { startStoring } from './model/storage.ts'
import { App } from './ui/app.tsx'
import { followHistory } from './ui/history.ts'
import { listenToWindow } from './ui/window-events.ts'

/** The fragment is `card=<name>`, or a path to turn into a card. */
async function openFragment(fragment: string): Promise<void> {
  await refreshProject()
  if (fragment.startsWith('/')) return startFromUrl(fragment)
  const card = new URLSearchParams(fragment).get('card')
  if (card && !(await openNamed(card))) name.value = card
}

await openFragment(location.hash.slice(1)).catch(report)
showsGallery.value = text.value === undefined
startStoring()
effect(redraw)
followHistory()
listenToWindow()
render(<App />, document.getElementById('app') as HTMLElement)
