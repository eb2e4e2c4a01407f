import type { VNode } from 'preact'
import { useState } from 'preact/hooks'
import { preview } from '../model/preview.ts'
import { draft, ownValues, trial } from '../model/state.ts'
import { type Trial, trialsFor } from '../model/trials.ts'
import { check, type Verdict } from '../model/verdict.ts'
import { useWhenIdle } from './when-idle.ts'

const PAUSE_MS = 400

function Tile({
  label,
  result,
  isShown,
  onClick,
}: {
  label: string
  result?: Verdict
  isShown: boolean
  onClick(): void
}): VNode {
  const url = result?.picture
  const kinds = [...new Set(result?.flags?.map(({ kind }) => kind))]
  const title = result?.fault ?? result?.flags?.map(({ kind, detail }) => `${kind}: ${detail}`).join('\n')
  return (
    <button type="button" title={title} aria-pressed={isShown} onClick={onClick}>
      <span class="thumbnail">{url && <img src={url} alt="" />}</span>
      <span>{label}</span>
      <span class="flags">
        {result?.fault && <mark>Fails</mark>}
        {kinds.map((kind) => (
          <mark key={kind}>{kind}</mark>
        ))}
        {result?.flags?.length === 0 && <small>No faults</small>}
      </span>
    </button>
  )
}

/** The card with hard values. A tile puts its values on the stage, and takes them off again. */
export function Strip(): VNode {
  const [results, setResults] = useState<Record<string, Verdict>>({})
  const card = draft.value
  const trials = card ? trialsFor(card.preset, ownValues.value) : []

  useWhenIdle(PAUSE_MS, async (signal) => {
    if (!card || !preview.value) return
    // The pictures stay until new ones come, but a verdict holds only for the card that it was given on.
    signal.onabort = () =>
      setResults((old) => Object.fromEntries(Object.entries(old).map(([label, { picture }]) => [label, { picture }])))
    for (const { label, values } of trials) {
      const result = await check(card, values, signal)
      if (signal.aborted) return
      setResults((others) => ({ ...others, [label]: result }))
    }
  })

  function toggle(clicked: Trial): void {
    trial.value = trial.value?.label === clicked.label ? undefined : clicked
  }

  return (
    <section class="strip" aria-label="The card with hard values">
      {trials.map((each) => (
        <Tile
          key={each.label}
          label={each.label}
          result={results[each.label]}
          isShown={trial.value?.label === each.label}
          onClick={() => toggle(each)}
        />
      ))}
    </section>
  )
}
