import { useEffect } from 'preact/hooks'
import { isRendering, preview } from '../model/preview.ts'

/** Runs `work` after a pause, so that its renders never stand in the preview's way. The next edit aborts it. */
export function useWhenIdle(pauseMs: number, work: (signal: AbortSignal) => unknown): void {
  useEffect(() => {
    if (isRendering.value) return
    const run = new AbortController()
    const timer = setTimeout(() => work(run.signal), pauseMs)
    return () => {
      run.abort()
      clearTimeout(timer)
    }
  }, [preview.value, isRendering.value])
}
