import type { CSSProperties, VNode } from 'preact'
import { useState } from 'preact/hooks'
import { SIZE } from '../../../card/sizes.ts'
import { cardSizes } from '../model/edits/sizes.ts'
import { fault, isRendering, pictureSize, preview, renderPicture, shownPicture } from '../model/preview.ts'
import { faultOf } from '../model/service.ts'
import { draft, format, isForOneSize, name, pickSize, size, sizes, values } from '../model/state.ts'
import { Overlay } from './overlay.tsx'
import { useWhenIdle } from './when-idle.ts'

const PAUSE_MS = 150
/** How high the other sizes are at most, and how wide together, where the one on the stage is 1 high. */
const [OTHERS_HEIGHT, OTHERS_WIDTH] = [0.38, 1]

type Pictures = Record<string, { url?: string; problem?: string } | undefined>

function useOtherSizes(): Pictures {
  const [pictures, setPictures] = useState<Pictures>({})
  const [card, shown] = [draft.value, preview.value]
  const keep = (key: string | undefined, picture: Pictures[string]): void =>
    setPictures((others) => ({ ...others, [`${name.value} ${key}`]: picture }))
  useWhenIdle(0, () => shown && !fault.value && keep(size.value, { url: shown.picture }))
  useWhenIdle(PAUSE_MS, async (signal) => {
    if (!card || !shown || fault.value) return
    for (const other of sizes.value.filter((each) => each !== size.value)) {
      const picture = await renderPicture(card, { ...values.value, [SIZE]: other }, format.value).then(
        (url) => ({ url }),
        (error) => ({ problem: faultOf(error).message }),
      )
      if (signal.aborted) return
      keep(other, picture)
    }
  })
  return pictures
}

/** A component apart, so that a new picture redraws nothing else. */
function Picture(): VNode | null {
  const url = shownPicture.value
  return url ? <img id="picture" src={url} alt="The card, as the service draws it" draggable={false} /> : null
}

function OneSizeSwitch(): VNode {
  return (
    <label class={`line hint caption ${isForOneSize.value ? 'only' : ''}`}>
      <input
        type="checkbox"
        checked={isForOneSize.value}
        onChange={({ currentTarget }) => {
          isForOneSize.value = currentTarget.checked
        }}
      />
      Edit {size.value} only
    </label>
  )
}

/** The card in each of its sizes. One is large, and takes the edits. */
export function Stage(): VNode {
  const shown = preview.value
  const pictures = useOtherSizes()
  const { width, height } = pictureSize()
  const all = sizes.value.length > 1 ? sizes.value : [size.value ?? '']
  const isShown = (each: string): boolean => all.length === 1 || each === size.value
  const ratioOf = (each: string): number =>
    isShown(each) && !(isRendering.value && all.length > 1)
      ? width / height
      : cardSizes()[each][0] / cardSizes()[each][1]
  const othersWidth = all.reduce((sum, each) => sum + (isShown(each) ? 0 : ratioOf(each)), 0)
  const widthOf = (each: string): number =>
    ratioOf(each) * (isShown(each) ? 1 : Math.min(OTHERS_HEIGHT, OTHERS_WIDTH / othersWidth))
  const styleOf = (each: string): CSSProperties => ({ flexGrow: 100 * widthOf(each), '--ratio': String(ratioOf(each)) })
  return (
    <section class={`stage ${fault.value ? 'stale' : ''}`} aria-label="Preview" aria-busy={isRendering.value}>
      <div class="sizes" style={{ '--width': String(all.reduce((sum, each) => sum + widthOf(each), 0)) }}>
        {all.map((each) => {
          const { url, problem } = pictures[`${name.value} ${each}`] ?? {}
          return isShown(each) ? (
            <div class="shown" key="shown" style={styleOf(each)}>
              <div class={`sheet ${format.value}`}>
                <Picture />
                {shown && <Overlay preview={shown} />}
              </div>
              {all.length > 1 && <OneSizeSwitch />}
            </div>
          ) : (
            <button
              type="button"
              key={`size ${each}`}
              title={problem}
              style={styleOf(each)}
              onClick={() => pickSize(each)}
            >
              <span class={`sheet ${format.value}`}>{url && <img src={url} alt="" />}</span>
              <span class="line hint caption">
                {each}
                {problem && <mark>Fails</mark>}
              </span>
            </button>
          )
        })}
      </div>
    </section>
  )
}
