import type { CSSProperties, TargetedPointerEvent, VNode } from 'preact'
import { useLayoutEffect, useRef, useState } from 'preact/hooks'
import { type Box, clip, type Size } from '../../../pixels/raster.ts'
import { framed, type Handle } from '../model/edits/geometry.ts'
import { type Drag, feedback, nudge, type Point, startDrag } from '../model/edits/gestures.ts'
import { labelOf } from '../model/layer-names.ts'
import { type Drawn, drawnAt, type Preview } from '../model/preview.ts'
import { selection } from '../model/state.ts'
import { keyOf, rowAt, selected } from '../model/steps.ts'
import { TextEditor } from './text-editor.tsx'

/** In pixels of the screen. */
const SNAP_REACH = 6
const LEAST_DRAG = 3

const ARROWS: Record<string, Point> = {
  ArrowLeft: { x: -1, y: 0 },
  ArrowRight: { x: 1, y: 0 },
  ArrowUp: { x: 0, y: -1 },
  ArrowDown: { x: 0, y: 1 },
}
const HANDLES: Record<string, Handle> = {
  nw: { x: -1, y: -1 },
  n: { x: 0, y: -1 },
  ne: { x: 1, y: -1 },
  w: { x: -1, y: 0 },
  e: { x: 1, y: 0 },
  sw: { x: -1, y: 1 },
  s: { x: 0, y: 1 },
  se: { x: 1, y: 1 },
}

function placed({ x, y, width, height }: Box, picture: Size): CSSProperties {
  const percent = (value: number, whole: number): string => `${(100 * value) / whole}%`
  return {
    left: percent(x, picture.width),
    top: percent(y, picture.height),
    width: percent(width, picture.width),
    height: percent(height, picture.height),
  }
}

function handleStyle({ x, y }: Handle): CSSProperties {
  const axis = x === 0 ? 'ns' : y === 0 ? 'ew' : x === y ? 'nwse' : 'nesw'
  return { '--x': `${50 + 50 * x}%`, '--y': `${50 + 50 * y}%`, cursor: `${axis}-resize` }
}

const area = ({ box }: Drawn): number => box.width * box.height
const holds = ({ box }: Drawn, { x, y }: Point): boolean =>
  x >= box.x && y >= box.y && x <= box.x + box.width && y <= box.y + box.height

function onKeyDown(event: KeyboardEvent): void {
  const arrow = ARROWS[event.key]
  if (!arrow || !selected.value) return
  event.preventDefault()
  const length = event.shiftKey ? 10 : 1
  nudge(selected.value, { x: arrow.x * length, y: arrow.y * length }, event.altKey)
}

/** The layers' boxes over the picture, to select, drag and resize. */
export function Overlay({ preview }: { preview: Preview }): VNode {
  const { output } = preview.explanation
  const layers = preview.layers.filter(({ path }) => rowAt(path))
  const overlay = useRef<HTMLDivElement>(null)
  const current = drawnAt(selected.value?.path)
  const currentFrame = selected.value && current && framed(selected.value, current)
  const [edited, setEdited] = useState<Drawn>()
  const hadFocus = overlay.current?.contains(document.activeElement)
  useLayoutEffect(() => {
    if (hadFocus)
      (overlay.current?.querySelector<HTMLElement>('[aria-pressed=true]') ?? overlay.current)?.focus({
        preventScroll: true,
      })
  }, [current])

  function editText(): void {
    const row = selected.value
    if (row?.kind !== 'text') return
    if (typeof row.step.text === 'string') setEdited(currentFrame)
    else document.querySelector<HTMLElement>('.properties textarea, .properties input')?.focus()
  }

  function onPointerDown(down: TargetedPointerEvent<HTMLDivElement>): void {
    if (down.button !== 0) return
    const element = down.currentTarget
    const frame = element.getBoundingClientRect()
    const zoom = output.width / frame.width
    const pointOf = ({ clientX, clientY }: PointerEvent): Point => ({
      x: (clientX - frame.left) * zoom,
      y: (clientY - frame.top) * zoom,
    })
    const start = pointOf(down)
    const handle: Handle | undefined = HANDLES[(down.target as HTMLElement).dataset.handle ?? '']
    // A click takes the smallest layer under it. A drag takes the selected one, unless that is all of the picture.
    const smallest = layers
      .filter((layer) => holds(layer, start))
      .sort((a, b) => area(a) - area(b))
      .at(0)
    const keepsSelected =
      currentFrame && (handle || (holds(currentFrame, start) && area(current) < output.width * output.height))
    const target = keepsSelected ? current : smallest
    let drag: Drag | undefined

    let isCancelled = false
    function cancelOnEscape(event: KeyboardEvent): void {
      if (event.key !== 'Escape' || !drag) return
      event.preventDefault()
      element.onpointermove = null
      isCancelled = true
      drag.cancel()
      drag = undefined
    }

    element.setPointerCapture(down.pointerId)
    addEventListener('keydown', cancelOnEscape, true)
    element.onpointermove = (event) => {
      const row = rowAt(target?.path)
      if (
        !drag &&
        row &&
        target &&
        Math.hypot(event.clientX - down.clientX, event.clientY - down.clientY) >= LEAST_DRAG
      ) {
        selection.value = row.path
        drag = startDrag(row, target, start, handle)
      }
      drag?.moveTo(pointOf(event), event.altKey ? 0 : SNAP_REACH * zoom)
    }
    element.onlostpointercapture = () => {
      element.onpointermove = null
      removeEventListener('keydown', cancelOnEscape, true)
      if (drag) drag.end()
      else if (!handle && !isCancelled) selection.value = smallest?.path
      element.focus({ preventScroll: true })
    }
  }

  const { box = currentFrame?.box, guides = {}, line } = feedback.value ?? {}
  const boxes = (
    // biome-ignore lint/a11y/useSemanticElements: it groups the buttons over a picture, and is no part of a form.
    <div
      class="overlay"
      role="group"
      aria-label="Layers on the picture"
      aria-describedby="stage-hint"
      tabIndex={-1}
      ref={overlay}
      onPointerDown={onPointerDown}
      onKeyDown={onKeyDown}
      onDblClick={editText}
    >
      {layers
        .toSorted((a, b) => area(b) - area(a))
        .map((layer) => {
          const row = rowAt(layer.path)
          const isCurrent = layer === current
          return (
            <button
              type="button"
              key={`${keyOf(layer.path)} ${layers.indexOf(layer)}`}
              // What hangs over the edge must not take the clicks that are meant for the sizes beside it.
              style={placed(clip(layer.box, output), output)}
              aria-label={`${layer.kind} ${row && labelOf(row)}`}
              aria-pressed={isCurrent}
              tabIndex={isCurrent || (!current && layer === layers[0]) ? 0 : -1}
              onClick={({ detail }) => {
                // The pointer's clicks are the overlay's; this one comes from a key.
                if (detail === 0) selection.value = layer.path
              }}
            />
          )
        })}
      {box && (
        <div class="frame" style={placed(box, output)}>
          {Object.entries(HANDLES).map(([name, handle]) => (
            <i key={name} data-handle={name} style={handleStyle(handle)} />
          ))}
        </div>
      )}
      {guides.x !== undefined && (
        <div class="guide" style={placed({ x: guides.x, y: 0, width: 0, height: output.height }, output)} />
      )}
      {guides.y !== undefined && (
        <div class="guide" style={placed({ x: 0, y: guides.y, width: output.width, height: 0 }, output)} />
      )}
      {line && <div class="guide drop" style={placed(line, output)} />}
    </div>
  )
  const editedRow = rowAt(edited?.path)
  return (
    <>
      {boxes}
      {edited && editedRow && (
        <TextEditor
          row={editedRow}
          style={{
            ...placed(edited.box, output),
            '--size': `${(100 * (edited.size ?? 48) * edited.placement.scale) / output.width}cqw`,
          }}
          onDone={(keepsFocus) => {
            setEdited(undefined)
            if (keepsFocus) overlay.current?.focus({ preventScroll: true })
          }}
        />
      )}
    </>
  )
}
