import type { VNode } from 'preact'
import { useState } from 'preact/hooks'
import type { Flag } from '../model/checks.ts'
import type { Format } from '../model/draft.ts'
import { fault, preview } from '../model/preview.ts'
import { draft, format, name, size, values } from '../model/state.ts'
import { check } from '../model/verdict.ts'
import { FaultNotice } from './fault.tsx'
import { useWhenIdle } from './when-idle.ts'

/** Above this, chat apps are reported to drop the preview. */
const PREVIEW_BYTES = 300_000
const CHECK_PAUSE_MS = 200

export function Status(): VNode {
  const shown = preview.value
  const [flags, setFlags] = useState<Flag[]>([])
  useWhenIdle(CHECK_PAUSE_MS, async (signal) => {
    const verdict = shown && draft.value && (await check(draft.value, values.value, signal))
    if (!signal.aborted) setFlags(verdict?.flags ?? [])
  })
  const { output, warnings = [] } = shown?.explanation ?? {}
  const remarks = [
    ...warnings,
    ...flags.map(({ kind, detail }) => `${kind}: ${detail}`),
    ...(output && output.bytes > PREVIEW_BYTES ? ['Over 300 KB, which chat apps may not show'] : []),
  ]
  return (
    <section class="status" aria-label="Status">
      <div class="bar">
        <p id="stage-hint" class="hint">
          Drag or use the arrow keys to move. Double-click a text to edit it.
        </p>
        <small id="measures">
          {output && `${output.width} × ${output.height} · ${(output.bytes / 1000).toFixed(1)} KB`}
        </small>
        <select
          aria-label="Format"
          value={format.value}
          onChange={({ currentTarget }) => {
            format.value = currentTarget.value as Format
          }}
        >
          <option value="jpg">JPEG</option>
          <option value="png">PNG</option>
        </select>
        {shown && !fault.value && (
          <a href={shown.picture} download={`${[name.value, size.value].filter(Boolean).join('-')}.${format.value}`}>
            Save picture
          </a>
        )}
      </div>
      <div role="alert">{fault.value && <FaultNotice fault={fault.value} />}</div>
      {!fault.value && remarks.length > 0 && (
        <ul class="notice warning">
          {remarks.map((remark, at) => (
            <li key={at}>{remark}</li>
          ))}
        </ul>
      )}
    </section>
  )
}
