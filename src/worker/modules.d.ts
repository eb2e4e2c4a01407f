/** text/fonts/harfbuzz.ts and HarfBuzz itself, which the bundler wraps so that each call runs them anew. */
declare module 'shaper-factory' {
  export default function start(): Promise<typeof import('../text/fonts/harfbuzz.ts')>
}

declare module '*.wasm' {
  const module: WebAssembly.Module
  export default module
}

/** resvg's JavaScript, which the bundler wraps so that each call runs it anew, with this in place of `WebAssembly`. */
declare module 'resvg-factory' {
  export default function start(webAssembly: {
    Instance: typeof WebAssembly.Instance
    instantiate(module: WebAssembly.Module, imports: WebAssembly.Imports): WebAssembly.Instance
  }): typeof import('@resvg/resvg-wasm')
}

declare module '*.bin' {
  const bytes: ArrayBuffer
  export default bytes
}
