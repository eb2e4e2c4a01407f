import type { TargetedDragEvent, VNode } from 'preact'
import { useLayoutEffect, useRef, useState } from 'preact/hooks'
import type { Path } from '../../../ops/origin.ts'
import { ADDITIONS, type Addition, add } from '../model/edits/additions.ts'
import { canMove, type Direction, destination, duplicate, move, remove, step } from '../model/edits/layers.ts'
import { labelOf } from '../model/layer-names.ts'
import { drawnAt, preview } from '../model/preview.ts'
import { transformToSteps } from '../model/starts.ts'
import { definition, selection } from '../model/state.ts'
import { childrenOf, indexOf, isLayerKind, keyOf, parentOf, type Row, rows, selected, sibling } from '../model/steps.ts'
import { Icon, IconButton, type IconName } from './icons.tsx'

const iconOf = (kind: Addition): IconName => (kind === 'picture' ? 'image' : kind === 'QR code' ? 'qr' : kind)

const MOVES: { direction: Direction; label: string; key: string }[] = [
  { direction: 'up', label: 'Move up', key: 'Up' },
  { direction: 'down', label: 'Move down', key: 'Down' },
  { direction: 'in', label: 'Move into the stack beside it', key: 'Right' },
  { direction: 'out', label: 'Move out of its stack', key: 'Left' },
]

type Zone = 'before' | 'inside' | 'after'

function dropPath({ path }: Row, zone: Zone): Path {
  if (zone === 'inside') return [...path, 'items', 0]
  return sibling(path, indexOf(path) + Number(zone === 'after'))
}

function zoneOf({ currentTarget, clientY }: TargetedDragEvent<HTMLElement>, { kind }: Row): Zone {
  const { top, height } = currentTarget.getBoundingClientRect()
  if (clientY < top + height * (kind === 'stack' ? 0.3 : 0.5)) return 'before'
  return kind === 'stack' ? 'inside' : 'after'
}

function onKeyDown(event: KeyboardEvent, row: Row): void {
  const all = rows.value
  const at = all.indexOf(row)
  const direction = event.altKey ? MOVES.find(({ key }) => event.key === `Arrow${key}`)?.direction : undefined
  const targets: Record<string, Row | undefined> = {
    ArrowUp: all[at - 1],
    ArrowDown: all[at + 1],
    ArrowLeft: parentOf(row.path),
    ArrowRight: childrenOf([...row.path, 'items'])[0],
    Home: all[0],
    End: all.at(-1),
    Enter: row,
    ' ': row,
  }
  if (!(event.key in targets)) return
  event.preventDefault()
  if (direction) step(row, direction)
  else selection.value = (targets[event.key] ?? row).path
}

/** A new text is there to be typed over. Its field exists once the panel has been redrawn. */
function addAndFocus(kind: Addition): void {
  const before = selection.value
  add(kind)
  if (kind !== 'text' || selection.value === before) return
  queueMicrotask(() => {
    const field = document.querySelector<HTMLTextAreaElement>('.properties textarea')
    field?.focus()
    field?.select()
  })
}

function Rows(): VNode {
  const tree = useRef<HTMLDivElement>(null)
  const [drag, setDrag] = useState<{ row: Row; over?: string; zone?: Zone }>()
  const current = keyOf(selected.value?.path)
  // Read while the old rows are still there: an edit may take away the one that has the focus.
  const hadFocus = tree.current?.contains(document.activeElement)
  useLayoutEffect(() => {
    const item = tree.current?.querySelector<HTMLElement>('[aria-selected=true]')
    if (hadFocus) item?.focus()
    else if (item && tree.current)
      tree.current.scrollTop = Math.min(
        Math.max(tree.current.scrollTop, item.offsetTop + item.offsetHeight - tree.current.clientHeight),
        item.offsetTop,
      )
  }, [current, rows.value.length])

  return (
    <div class="rows" role="tree" aria-label="Layers" ref={tree}>
      {rows.value.map((row, at) => {
        const { path, kind, step: own, depth } = row
        const key = keyOf(path)
        const isIdle = isLayerKind(kind) && preview.value?.layers.some((layer) => layer.path) && !drawnAt(path)
        return (
          <div
            key={key}
            role="treeitem"
            class={`line ${isIdle ? 'idle' : ''} ${drag?.over === key ? drag.zone : ''}`}
            style={{ paddingInlineStart: `${8 + 14 * depth}px` }}
            title={isIdle ? 'Not drawn with these values' : undefined}
            aria-level={depth + 1}
            aria-selected={key === current}
            tabIndex={key === current || (!current && at === 0) ? 0 : -1}
            draggable
            onClick={() => {
              selection.value = path
            }}
            onKeyDown={(event) => onKeyDown(event, row)}
            onDragStart={() => setDrag({ row })}
            onDragEnd={() => setDrag(undefined)}
            onDragOver={(event) => {
              const zone = zoneOf(event, row)
              if (!drag || !canMove(drag.row, dropPath(row, zone))) return
              event.preventDefault()
              if (drag.over !== key || drag.zone !== zone) setDrag({ ...drag, over: key, zone })
            }}
            onDrop={(event) => drag && move(drag.row, dropPath(row, zoneOf(event, row)))}
          >
            <Icon name={own.stack === 'row' ? 'row' : kind} />
            <span>{labelOf(row)}</span>
            {own.each !== undefined && <small>each</small>}
            {own.when !== undefined && <small title={String(own.when)}>if</small>}
          </div>
        )
      })}
    </div>
  )
}

export function Tree(): VNode {
  const row = selected.value
  const { extends: parent, transform } = definition.value
  return (
    <section class="tree panel" aria-label="Layer tree">
      <div class="additions">
        {ADDITIONS.map((kind) => (
          <button type="button" key={kind} onClick={() => addAndFocus(kind)}>
            <Icon name={iconOf(kind)} />
            Add {kind}
          </button>
        ))}
      </div>
      <div class="bar">
        <h2>Layers</h2>
        <small>bottom first</small>
      </div>
      {parent && <p class="hint">The layers of {String(parent)} come first.</p>}
      {transform !== undefined && (
        <button type="button" onClick={transformToSteps}>
          Turn the transform into layers
        </button>
      )}
      {rows.value.length > 0 && <Rows />}
      <div class="tools">
        {MOVES.map(({ direction, label, key }) => (
          <IconButton
            key={direction}
            icon={direction}
            label={label}
            keys={`Alt+${key}`}
            disabled={!row || !destination(row, direction)}
            onClick={() => row && step(row, direction)}
          />
        ))}
        <IconButton
          icon="duplicate"
          label="Duplicate"
          keys="Ctrl+D"
          disabled={!row}
          onClick={() => row && duplicate(row)}
        />
        <IconButton
          icon="remove"
          label="Delete"
          keys="Delete"
          disabled={!row}
          onClick={({ detail }) => row && detail < 2 && remove(row)}
        />
      </div>
    </section>
  )
}
