// The card's text is the one source of truth. All else that the page shows is worked out from it.
import { batch, computed, signal } from '@preact/signals'
import { attempt } from '../../../attempt.ts'
import type { PresetDefinition } from '../../../card/definition.ts'
import { SIZE, sizeVariable } from '../../../card/sizes.ts'
import type { Path } from '../../../ops/origin.ts'
import { type Draft, type Format, readDraft, type Values } from './draft.ts'
import { type Document, type Editor, editorOf, treeOf } from './edits/document.ts'
import { sampleValues } from './project.ts'
import { type Fault, faultOf } from './service.ts'

/** A card's file as it was last read or written. */
export interface Saved {
  text: string
  version: string
}

export interface Notice {
  text: string
  isFault?: boolean
  actions?: { label: string; run(): void }[]
}

export const name = signal('')
/** What the name's field holds, until that becomes the name. */
export const typedName = signal<string | undefined>(undefined)
/** Undefined until a card is open. */
export const text = signal<string | undefined>(undefined)
export const saved = signal<Saved | undefined>(undefined)
/** The files of the names that the open card had before, for when it gets one of them back. */
export const earlierNames = new Map<string, Saved | undefined>()
export const selection = signal<Path | undefined>(undefined)
/** The values that were typed into the form. They are for the preview, and no part of the card. */
export const chosen = signal<Values>({})
/** The size that was picked to work on, which the card may no longer have. */
const pickedSize = signal<string | undefined>(undefined)
/** Edits then go under `at`, and leave the other sizes as they are. */
export const isForOneSize = signal(false)
export const format = signal<Format>('jpg')
export const showsGallery = signal(false)
export const notice = signal<Notice | undefined>(undefined)

export const isDirty = computed(() => text.value !== undefined && text.value !== saved.value?.text)

let lastDocument: Document | undefined
/** While the text is no YAML, this is the last that was, so that the panels do not go blank at each key. */
export const document = computed((): Document | undefined => {
  lastDocument = attempt(() => treeOf(text.value ?? '')) ?? lastDocument
  return lastDocument
})

/** The text's content, which need not be a valid card. */
export const definition = computed(
  (): PresetDefinition => attempt(() => JSON.parse(JSON.stringify(document.value?.toJS()))) ?? {},
)

export const reading = computed((): { draft?: Draft; fault?: Fault } => {
  try {
    return text.value === undefined ? {} : { draft: readDraft(text.value, name.value) }
  } catch (error) {
    return { fault: faultOf(error) }
  }
})

let lastDraft: Draft | undefined
/** The latest version without a fault. */
export const draft = computed((): Draft | undefined => {
  lastDraft = reading.value.draft ?? lastDraft
  return lastDraft
})

/** The sizes that a request can choose from. */
export const sizes = computed((): string[] => {
  const preset = draft.value?.preset
  return preset && sizeVariable(preset.definition) ? preset.sizes : []
})

/** The size on the stage. */
export const size = computed((): string | undefined => {
  const preset = draft.value?.preset
  if (sizes.value.length === 0) return preset?.sizes[0] || undefined
  return sizes.value.find((each) => each === pickedSize.value) ?? preset?.variables[SIZE].default
})

function inShownSize(given: Values): Values {
  if (sizes.value.length === 0) return given
  const { [SIZE]: _, ...others } = given
  return size.value === draft.value?.preset.variables[SIZE].default
    ? others
    : { ...others, [SIZE]: size.value as string }
}

/** The samples, and over them what was typed into the form. */
export const ownValues = computed(
  (): Values => inShownSize({ ...(draft.value && sampleValues(draft.value.preset)), ...chosen.value }),
)

/** The values that a tile of the strip, or a live page, has put on the stage for now. */
export const trial = signal<{ label: string; values: Values; isPage?: boolean } | undefined>(undefined)

/** What the stage is drawn with. */
export const values = computed((): Values => (trial.value ? inShownSize(trial.value.values) : ownValues.value))

export function pickSize(next: string | undefined): void {
  pickedSize.value = next
}

export interface Revision {
  text: string
  selection: Path | undefined
  /** Set where an edit from outside was taken in unasked. Going back past it, a save would undo that edit, and must ask. */
  saved?: Saved
}

const MAX_UNDO = 200
/** Edits of one thing that follow each other this closely are undone together. */
const MERGE_MS = 900

export const past = signal<Revision[]>([])
export const future = signal<Revision[]>([])
let lastEdit = { key: '', at: 0 }

const present = (): Revision => ({ text: text.value ?? '', selection: selection.value })

/** `key` names what is edited. A key that starts with "drag" merges however long the drag takes. */
export function setText(next: string, key = ''): void {
  if (next === text.value) return
  const merges = key !== '' && key === lastEdit.key && (key.startsWith('drag') || Date.now() - lastEdit.at < MERGE_MS)
  lastEdit = { key, at: Date.now() }
  batch(() => {
    if (!merges) past.value = [...past.value.slice(-MAX_UNDO), present()]
    future.value = []
    text.value = next
    // A refusal was of the text as it stood. One that offers a choice still holds.
    if (notice.value?.isFault && !notice.value.actions) notice.value = undefined
  })
}

/** Edits of one thing all start from the text before the first, so a key that is cleared on the way keeps its place and comments. */
let run: { key: string; editor: Editor; result: string } | undefined

/** Changes the card, and selects the step whose path `change` gives, if it gives one. With a `key`, it replaces the last such change. */
export function edit(change: (document: Document) => unknown, key = ''): void {
  try {
    let next: Path | undefined
    const editor = key && run?.key === key && run.result === text.value ? run.editor : editorOf(text.value ?? '')
    const changed = editor((tree) => {
      const result = change(tree)
      if (Array.isArray(result)) next = result
    })
    run = { key, editor, result: changed }
    batch(() => {
      setText(changed, key)
      if (next) selection.value = next
    })
  } catch (error) {
    notice.value = { text: `That cannot be done yet: ${faultOf(error).message}`, isFault: true }
  }
}

/** The edits that `work` makes are undone together. */
export function asOneEdit(work: () => void): void {
  const [before, revision] = [past.value, present()]
  batch(() => {
    lastEdit = { key: '', at: 0 }
    work()
    if (text.value !== revision.text) past.value = [...before.slice(-MAX_UNDO), revision]
  })
}

/** Gives a way back to just this moment, undo steps and all, for a gesture that may be called off. */
export function checkpoint(): () => void {
  const [before, earlier, later] = [text.value, past.value, future.value]
  return () =>
    batch(() => {
      text.value = before
      past.value = earlier
      future.value = later
    })
}

/** Can be undone like any edit. */
export function takeFile(file: Saved): void {
  saved.value = file
  setText(file.text)
  notice.value = undefined
}

/** Takes in the file as another program has left it. */
export function followFile(file: Saved): void {
  batch(() => {
    past.value = [...past.value, { ...present(), saved: saved.value }]
    future.value = []
    lastEdit = { key: '', at: 0 }
    saved.value = file
    text.value = file.text
  })
}

function travel(from: typeof past, to: typeof past): void {
  const revision = from.value.at(-1)
  if (!revision) return
  lastEdit = { key: '', at: 0 }
  batch(() => {
    to.value = [...to.value, { ...present(), saved: revision.saved && saved.value }]
    if (revision.saved) saved.value = revision.saved
    from.value = from.value.slice(0, -1)
    text.value = revision.text
    selection.value = revision.selection
  })
}

export const undo = (): void => travel(past, future)
export const redo = (): void => travel(future, past)

export interface OpenCard {
  name: string
  text: string
  saved?: Saved
  chosen?: Values
  format?: Format
  past?: Revision[]
}

export function show(card: OpenCard): void {
  lastDraft = undefined
  lastDocument = undefined
  lastEdit = { key: '', at: 0 }
  earlierNames.clear()
  batch(() => {
    name.value = card.name
    typedName.value = undefined
    text.value = card.text
    saved.value = card.saved
    chosen.value = card.chosen ?? {}
    format.value = card.format ?? 'jpg'
    selection.value = undefined
    past.value = card.past ?? []
    pickSize(undefined)
    trial.value = undefined
    isForOneSize.value = false
    future.value = []
    notice.value = undefined
    showsGallery.value = false
  })
}
