import type { Measured } from './measure-peer.ts'
import { median, medianRatio } from './numbers.ts'
import { preparePeers } from './scene-files.ts'
import { measure, measureInTurns } from './trials.ts'

const CARDS = 60

function firstBasicCard(folder: string): void {
  const scene = { folder, template: 'flat', format: 'jpeg' } as const
  const peers = ['overprint-basic', 'overprint-renderer', 'takumi-basic']
  const rounds = Array.from({ length: 21 }, () =>
    peers.map((peer) => measure<number>({ peer, scene }, 'measure-first')),
  )
  const [app, renderer, theirs] = peers.map((_, at) => rounds.map((round) => round[at] as number))
  for (const [label, ours] of Object.entries({ createApp: app, createRenderer: renderer }))
    console.log(
      `${label}, from the start of a process to its first basic card: ${Math.round(median(ours))} ms of CPU against Takumi's ${Math.round(median(theirs))}, ${medianRatio(ours, theirs).toFixed(1)} times as much`,
    )
}

/** A process's first card, and its first 60 as flat PNGs. */
export async function run(folder: string): Promise<void> {
  preparePeers(folder)
  firstBasicCard(folder)
  const scene = { folder, template: 'flat', format: 'png' } as const
  const trials = ['overprint', 'takumi'].map((peer) => ({ peer, scene, coldCards: CARDS }))
  const [ours, theirs] = measureInTurns(trials, 7) as Measured[]
  const spans: Record<string, (measured: Measured) => number> = {
    [`Cards 2 to ${CARDS}`]: ({ cpuMs }) => (CARDS - 1) * cpuMs,
    'With the first, for which Overprint loads its libraries': ({ cpuMs, warmUpMs }) => (CARDS - 1) * cpuMs + warmUpMs,
    'From the start of the process': ({ cpuMs, warmUpMs, startMs }) => (CARDS - 1) * cpuMs + warmUpMs + startMs,
  }
  for (const [label, cpuOf] of Object.entries(spans)) {
    const [own, other] = [cpuOf(ours), cpuOf(theirs)]
    console.log(
      `${label}: ${Math.round(own)} ms of CPU against Takumi's ${Math.round(other)}, ${(other / own).toFixed(2)}×`,
    )
  }
}
