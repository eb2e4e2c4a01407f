/** The built playground, which the bundler supplies as text. */
declare module 'playground-page' {
  const page: string
  export default page
}

declare module '*.wasm' {
  const module: WebAssembly.Module
  export default module
}
