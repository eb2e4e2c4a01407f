import type { VNode } from 'preact'
import { useEffect } from 'preact/hooks'
import { save, takeTypedName } from '../model/files.ts'
import { token } from '../model/service.ts'
import { future, isDirty, name, notice, past, redo, showsGallery, text, typedName, undo } from '../model/state.ts'
import { Gallery } from './gallery.tsx'
import { IconButton } from './icons.tsx'
import { Properties } from './properties.tsx'
import { Source } from './source.tsx'
import { Stage } from './stage.tsx'
import { Status } from './status.tsx'
import { Strip } from './strip.tsx'
import { Tree } from './tree.tsx'
import { Use } from './use.tsx'
import { Variables } from './variables.tsx'
import { isDroppingFiles } from './window-events.ts'

const NOTICE_MS = 4000
const LOGO = document.querySelector<HTMLLinkElement>('link[rel=icon]')?.href

function Header(): VNode {
  const isEditing = !showsGallery.value
  return (
    <header class="line">
      <img src={LOGO} alt="" width={26} />
      <h1>Overprint</h1>
      {text.value !== undefined && (
        <button
          type="button"
          onClick={() => {
            showsGallery.value = isEditing
          }}
        >
          {isEditing ? 'Gallery' : `Back to ${name.value}`}
        </button>
      )}
      {isEditing && (
        <>
          <div class="file" data-own-undo>
            <span>cards/</span>
            <input
              aria-label="Card name"
              value={typedName.value ?? name.value}
              spellcheck={false}
              autocomplete="off"
              onInput={({ currentTarget }) => {
                typedName.value = currentTarget.value
              }}
              onChange={takeTypedName}
            />
          </div>
          {token && (
            <span id="saved" class="hint">
              {isDirty.value ? 'Unsaved' : 'Saved'}
            </span>
          )}
          <IconButton icon="undo" label="Undo" keys="Ctrl+Z" disabled={past.value.length === 0} onClick={undo} />
          <IconButton
            icon="redo"
            label="Redo"
            keys="Ctrl+Shift+Z"
            disabled={future.value.length === 0}
            onClick={redo}
          />
          <button type="button" class="primary" title="Ctrl+S" onClick={save}>
            {token ? 'Save' : 'Download'}
          </button>
        </>
      )}
    </header>
  )
}

function Toast(): VNode {
  const shown = notice.value
  const dismiss = (): void => {
    notice.value = undefined
  }
  useEffect(() => {
    const timer = shown && !shown.isFault ? setTimeout(dismiss, NOTICE_MS) : undefined
    return () => clearTimeout(timer)
  }, [shown])
  return (
    <div class="toast" role="status">
      {shown && (
        <div class={`notice ${shown.isFault ? 'fault' : ''}`}>
          <p>{shown.text}</p>
          {shown.actions?.map(({ label, run }) => (
            <button type="button" key={label} onClick={run}>
              {label}
            </button>
          ))}
          <IconButton icon="close" label="Dismiss" onClick={dismiss} />
        </div>
      )}
    </div>
  )
}

function Designer(): VNode {
  return (
    <main class="designer">
      <Tree />
      <div class="middle">
        <Stage />
        <Status />
        <Strip />
        <Source />
        <Use />
      </div>
      <div class="side">
        <Properties />
        <Variables />
      </div>
    </main>
  )
}

function DropHint(): VNode | null {
  if (!isDroppingFiles.value) return null
  return (
    <div class="dropping">
      {token ? 'Drop a picture or a font to add it to the project' : 'Only "overprint design" can add files'}
    </div>
  )
}

export function App(): VNode {
  return (
    <>
      <Header />
      {showsGallery.value ? <Gallery /> : <Designer />}
      <Toast />
      <DropHint />
    </>
  )
}
