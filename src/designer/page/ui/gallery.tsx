import type { VNode } from 'preact'
import { useState } from 'preact/hooks'
import { readDraft } from '../model/draft.ts'
import { report } from '../model/files.ts'
import { renderPicture } from '../model/preview.ts'
import { project, sampleValues } from '../model/project.ts'
import { data } from '../model/service.ts'
import {
  openNamed,
  presetNames,
  presetText,
  readFile,
  startBlank,
  startFromPicture,
  startFromPreset,
  startFromUrl,
} from '../model/starts.ts'
import { name, text } from '../model/state.ts'
import { forget, storedCard, storedNames } from '../model/storage.ts'
import { PictureChoices } from './controls/pickers.tsx'
import { Icon, IconButton } from './icons.tsx'
import { Thumbnail } from './thumbnail.tsx'

async function pictureOf(card: string, source: string): Promise<string> {
  const draft = readDraft(source, card)
  return renderPicture(draft, sampleValues(draft.preset), 'jpg')
}

function Card({ card, source, onClick }: { card: string; source(): string | Promise<string>; onClick(): void }): VNode {
  return (
    <button type="button" class="card" onClick={onClick}>
      <Thumbnail id={card} load={async () => pictureOf(card, await source())} />
      <span>{card}</span>
    </button>
  )
}

function UrlForm(): VNode {
  const [url, setUrl] = useState('')
  function submit(event: Event): void {
    event.preventDefault()
    startFromUrl(url).catch(report)
  }
  return (
    <form class="line" onSubmit={submit}>
      <input
        aria-label="A Cloudinary URL"
        placeholder="Or paste a Cloudinary URL"
        required
        value={url}
        onInput={({ currentTarget }) => setUrl(currentTarget.value)}
      />
      <button type="submit">Turn into layers</button>
    </form>
  )
}

export function Gallery(): VNode {
  const [picksPicture, setPicksPicture] = useState(false)
  const [drafts, setDrafts] = useState(storedNames)
  const files = project.value?.cards ?? []
  const own = [...new Set([...files, ...drafts])]
  function discard(card: string): void {
    if (!confirm(`Discard the unsaved work on ${card}?`)) return
    forget(card)
    if (name.value === card) [text.value, name.value] = [undefined, '']
    setDrafts(storedNames())
  }
  return (
    <main class="gallery">
      <h2>{name.value && text.value === undefined ? `Start the card ${name.value}` : 'Start a card'}</h2>
      {data.isLocked && (
        <p>Without a signature, this service draws only its open presets. Make cards under "overprint design".</p>
      )}
      <div class="starts">
        <button type="button" onClick={startBlank}>
          <Icon name="plus" />
          Blank card
        </button>
        <button type="button" aria-expanded={picksPicture} onClick={() => setPicksPicture(!picksPicture)}>
          <Icon name="image" />
          Template picture
        </button>
        <UrlForm />
      </div>
      {picksPicture && <PictureChoices onPick={startFromPicture} />}
      {own.length > 0 && <h3>Your cards</h3>}
      <div class="cards">
        {own.map((card) => (
          <div key={card}>
            <Card
              card={card}
              source={async () => (storedCard(card) ?? (await readFile(card))).text}
              onClick={() => openNamed(card).catch(report)}
            />
            {drafts.includes(card) && (
              <span class="unsaved">
                <mark>Unsaved</mark>
                <IconButton icon="remove" label={`Discard the unsaved work on ${card}`} onClick={() => discard(card)} />
              </span>
            )}
          </div>
        ))}
      </div>
      <h3>Presets</h3>
      <div class="cards">
        {presetNames()
          .filter((preset) => !files.includes(preset))
          .map((preset) => (
            <Card
              key={preset}
              card={preset}
              source={() => presetText(preset)}
              onClick={() => startFromPreset(preset)}
            />
          ))}
      </div>
    </main>
  )
}
