import type { VNode } from 'preact'
import { isRemote } from '../../../ops/refs.ts'
import { nearest } from '../../../spelling.ts'
import { setCardKey } from '../model/edits/keys.ts'
import { redraw } from '../model/preview.ts'
import { pictures } from '../model/project.ts'
import { data, describeFault, type Fault, token } from '../model/service.ts'
import { setText, text } from '../model/state.ts'
import { UploadButton } from './controls/pickers.tsx'

/** The text with the misspelt word of the fault's line replaced, if the fault names a spelling and the word stands there once. */
function mended({ correction, line = 0 }: Fault): { word: string; text: string } | undefined {
  const lines = (text.value ?? '').split('\n')
  if (!correction || lines[line - 1] === undefined) return undefined
  const { typed, suggestion } = correction
  const isWordAt = (at: number): boolean => /\w/.test(lines[line - 1][at] ?? '')
  const places = [...lines[line - 1].split('').keys()].filter(
    (at) => lines[line - 1].startsWith(typed, at) && !isWordAt(at - 1) && !isWordAt(at + typed.length),
  )
  if (places.length !== 1) return undefined
  const changed = lines[line - 1].slice(0, places[0]) + suggestion + lines[line - 1].slice(places[0] + typed.length)
  return { word: suggestion, text: lines.with(line - 1, changed).join('\n') }
}

/** A picture that is not there may be a slip for one that is. */
function withNearestPicture(fault: Fault): Fault {
  const suggestion = fault.missing && nearest(fault.missing, pictures.value)
  return suggestion ? { ...fault, correction: { typed: fault.missing as string, suggestion } } : fault
}

export function FaultNotice({ fault }: { fault: Fault }): VNode {
  const fix = mended(withNearestPicture(fault))
  const { missing = '', code, path } = fault
  const canUpload = token && missing && !isRemote(missing)
  const lacksBase = String(path) === 'image' && /not_found|host_not_allowed|fetch_failed/.test(code)
  const isLocked = code === 'signature_required' && data.isLocked
  return (
    <div class="notice fault">
      <p>
        {isLocked
          ? 'Without a signature, this service draws only its open presets, as they are. Edit cards under "overprint design".'
          : describeFault(fault)}
      </p>
      {fix && (
        <button type="button" onClick={() => setText(fix.text)}>
          Use {fix.word}
        </button>
      )}
      {canUpload && <UploadButton label={`Upload ${missing}…`} id={missing} onDone={redraw} />}
      {lacksBase && !canUpload && (
        <button type="button" onClick={() => setCardKey('image', undefined)}>
          Use a blank base
        </button>
      )}
    </div>
  )
}
