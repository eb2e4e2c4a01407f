// The build writes these types from the signatures in src/kernels.
import type * as Loops from '#kernels'

type Exports = typeof Loops

const PAGE = 65536
/** Kernels read and write whole vectors, so they may pass the end of an area by this much. */
const SLACK = 64
/** More than a card needs. */
const KEPT_BYTES = 3 * 2 ** 20

function instantiate(module: WebAssembly.Module): Exports {
  return new WebAssembly.Instance(module).exports as unknown as Exports
}

/** The inner loops of painting, codecs and resampling. Each use is synchronous, so all share one scratch memory. */
export class Kernels {
  call: Exports
  bytes = new Uint8Array()
  words = new Int32Array()
  #twin?: Kernels
  readonly #module: WebAssembly.Module

  constructor(module: WebAssembly.Module) {
    this.#module = module
    this.call = instantiate(module)
  }

  /** The same loops with a memory of their own, for work that waits or that runs beside other work. */
  another(): Kernels {
    return new Kernels(this.#module)
  }

  /** A second memory that is kept, for synchronous work beside this one's. */
  get twin(): Kernels {
    this.#twin ??= this.another()
    return this.#twin
  }

  /** A memory cannot shrink, so one that has grown large is left to the collector. Not to be called during a use. */
  shrink(): void {
    this.#twin?.shrink()
    if (this.bytes.length <= KEPT_BYTES) return
    this.call = instantiate(this.#module)
    this.bytes = new Uint8Array()
    this.words = new Int32Array()
  }

  /** Lays areas of these sizes over the scratch memory and gives their places. `bytes` and `words` may change. */
  layOut(...sizes: number[]): number[] {
    const { memory } = this.call
    let end = this.call.scratchStart()
    const places: number[] = []
    for (const size of sizes) {
      places.push(end)
      end += (size + SLACK + 15) & ~15
    }
    if (end > memory.buffer.byteLength) memory.grow(Math.ceil((end - memory.buffer.byteLength) / PAGE))
    if (this.bytes.length !== memory.buffer.byteLength) {
      this.bytes = new Uint8Array(memory.buffer)
      this.words = new Int32Array(memory.buffer)
    }
    return places
  }
}
