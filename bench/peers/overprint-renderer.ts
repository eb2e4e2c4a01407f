import { createRenderer } from '../../dist/node/index.js'
import type { Peer } from '../scene.ts'

/** The built-in card `basic` as bytes, as Takumi gives it. Node then need not load `Request` and `Response`. */
export async function create(): Promise<Peer> {
  const renderer = createRenderer()
  return { draw: async (title) => (await renderer.render('/card/basic.jpg', { variables: { title } })).bytes }
}
