const memories = new Map<string, WebAssembly.Memory>()

/** What an Emscripten loader sees in place of `fetch` and `WebAssembly`; the bundler wires it in. */
export function loaderGlobals(name: string, compiled: WebAssembly.Module): { fetch(): void; WebAssembly: object } {
  async function instantiateStreaming(_source: unknown, imports: WebAssembly.Imports): Promise<object> {
    const instance = new WebAssembly.Instance(compiled, imports)
    for (const value of Object.values(instance.exports))
      if (value instanceof WebAssembly.Memory) memories.set(name, value)
    return { instance, module: compiled }
  }
  return {
    fetch() {},
    WebAssembly: Object.create(WebAssembly, { instantiateStreaming: { value: instantiateStreaming } }),
  }
}

/** The size of each WebAssembly heap. A heap never shrinks, so one that stays level is not leaking. */
export function heapSizes(): Record<string, number> {
  return Object.fromEntries([...memories].map(([name, memory]) => [name, memory.buffer.byteLength]))
}
