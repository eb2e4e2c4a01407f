export function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1]
}

/** The median of ratios taken turn by turn, which a machine's drifting speed does not move. */
export function medianRatio(ours: number[], theirs: number[]): number {
  return median(ours.map((value, turn) => value / theirs[turn]))
}

export async function timed(work: () => Promise<unknown>): Promise<number> {
  const started = performance.now()
  await work()
  return performance.now() - started
}

/** The median milliseconds of `work`, which gets the number of its turn. */
export async function medianTime(turns: number, work: (turn: number) => Promise<unknown>): Promise<number> {
  const times: number[] = []
  for (let turn = 0; turn < turns; turn++) times.push(await timed(() => work(turn)))
  return median(times)
}

export async function bodyOf(pending: Response | Promise<Response>): Promise<ArrayBuffer> {
  const response = await pending
  if (!response.ok) throw new Error(`${response.status} ${await response.text()}`)
  return response.arrayBuffer()
}
