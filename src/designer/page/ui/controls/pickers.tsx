import type { ComponentChildren, VNode } from 'preact'
import { useRef, useState } from 'preact/hooks'
import { buildUrl } from '../../../../client/build-url.ts'
import type { Step } from '../../../../client/steps/types.ts'
import { draftOf } from '../../model/draft.ts'
import { pickFont } from '../../model/edits/drops.ts'
import { renderPicture } from '../../model/preview.ts'
import { families, pictures } from '../../model/project.ts'
import { requestPicture, token } from '../../model/service.ts'
import { type Uploaded, uploadAll } from '../../model/uploads.ts'
import { wordsIn } from '../../model/values/typed.ts'
import { IconButton } from '../icons.tsx'
import { Thumbnail } from '../thumbnail.tsx'
import { Input, type InputProps } from './input.tsx'

function draw(image: string, steps: Step[]): Promise<string> {
  return requestPicture(buildUrl({ image, steps: [...steps, { format: 'png' }] }))
}

interface UploadProps {
  label: string
  accept?: string
  /** The id that a picture must get. */
  id?: string
  onDone(uploaded: Uploaded): void
}

export function UploadButton({ label, accept, id, onDone }: UploadProps): VNode | null {
  if (!token) return null
  async function take(input: HTMLInputElement): Promise<void> {
    const [uploaded] = input.files?.[0] ? await uploadAll([input.files[0]], id) : []
    input.value = ''
    if (uploaded) onDone(uploaded)
  }
  return (
    <label class="button upload">
      {label}
      <input type="file" accept={accept} onChange={({ currentTarget }) => take(currentTarget)} />
    </label>
  )
}

export function PictureChoices({ onPick }: { onPick(id: string): void }): VNode {
  return (
    <div class="choices pictures">
      <UploadButton
        label="Upload…"
        accept="image/*,.ico,.cur,.heic,.heif"
        onDone={(uploaded) => uploaded.kind === 'picture' && onPick(uploaded.id)}
      />
      {pictures.value.map((id) => (
        <button type="button" key={id} title={id} onClick={() => onPick(id)}>
          <Thumbnail id={id} load={() => draw(id, [{ width: 160, height: 100, crop: 'limit' }])} />
          <span>{id}</span>
        </button>
      ))}
    </div>
  )
}

function FontChoices({ onPick }: { onPick(family: string): void }): VNode {
  const sample = (font: string): Step[] => [
    { width: 440, height: 64 },
    { text: font, font, size: 36, gravity: 'west', flags: ['no_overflow', 'text_no_trim'] },
  ]
  return (
    <div class="choices fonts">
      <UploadButton
        label="Upload a font…"
        accept=".ttf,.otf,.ttc,.otc,.woff,.woff2"
        onDone={(uploaded) => uploaded.kind === 'font' && pickFont(uploaded, onPick)}
      />
      {families.value.map((family) => (
        <button type="button" key={family} onClick={() => onPick(family)}>
          <Thumbnail id={family} load={() => draw('blank', sample(family))} />
          <span>{family}</span>
        </button>
      ))}
    </div>
  )
}

const MOST_ICONS = 30
const COMMON_ICONS =
  'star heart check calendar clock map-pin user users tag book-open code rocket zap globe arrow-right'

function iconsFor(search: string): string[] {
  const words = wordsIn(search.toLowerCase())
  if (words.length === 0) return COMMON_ICONS.split(' ')
  const found = ICON_NAMES.split(' ').filter((name) => words.every((word) => name.includes(word)))
  const rank = (name: string): number => name.length + (name.split('-').includes(words[0]) ? 0 : 100)
  return found.sort((a, b) => rank(a) - rank(b)).slice(0, MOST_ICONS)
}

function IconChoices({ onPick }: { onPick(name: string): void }): VNode {
  const [search, setSearch] = useState('')
  const found = iconsFor(search)
  const drawIcon = (icon: string): Promise<string> =>
    renderPicture(draftOf({ sizes: { icon: [56, 56] }, steps: [{ icon, size: 48 }] }, ''), {}, 'png')
  return (
    <div class="choices icons" data-own-undo>
      <Input label="Search the icons" placeholder="Search" value={search} onChange={setSearch} />
      {found.map((name) => (
        <button type="button" key={name} title={name} aria-label={name} onClick={() => onPick(name)}>
          <Thumbnail id={name} load={() => drawIcon(name)} />
        </button>
      ))}
      {found.length === 0 && <small>No icon of Lucide has that in its name</small>}
    </div>
  )
}

const CHOICES = { font: FontChoices, image: PictureChoices, icon: IconChoices }

/** A field that takes any name, with a list to choose from by sight. */
export function Picker({
  kind,
  label = '',
  children,
  ...input
}: InputProps & { kind: keyof typeof CHOICES; children?: ComponentChildren }): VNode {
  const [isOpen, setOpen] = useState(false)
  const line = useRef<HTMLDivElement>(null)
  const Choices = CHOICES[kind]
  function pick(value: string): void {
    input.onChange(value)
    setOpen(false)
    line.current?.querySelector('button')?.focus()
  }
  return (
    <>
      <div class="line" ref={line}>
        <Input {...input} label={input.id ? undefined : label} />
        <IconButton
          icon="more"
          label={`Choose ${label.toLowerCase()}`}
          expanded={isOpen}
          onClick={() => setOpen(!isOpen)}
        />
        {children}
      </div>
      {isOpen && <Choices onPick={pick} />}
    </>
  )
}
