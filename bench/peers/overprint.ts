import { createApp } from '../../dist/node/index.js'
import { cardPath, type Peer, type Scene } from '../scene.ts'

export async function create(scene: Scene): Promise<Peer> {
  const app = createApp({ assets: scene.folder })
  return {
    async draw(title) {
      const response = await app.request(cardPath(scene, title))
      if (response.headers.get('x-cache') !== 'MISS') throw new Error(`Not a fresh card: ${response.status}`)
      return new Uint8Array(await response.arrayBuffer())
    },
  }
}
