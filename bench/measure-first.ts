// Prints the CPU of a process that draws one card. It loads no more than that needs, as the same time on both sides
// would flatter the slower.
import { type Peer, type Scene, titleFor } from './scene.ts'

const { peer: name, scene } = JSON.parse(process.argv[2]) as { peer: string; scene: Scene }
const { create } = (await import(`./peers/${name}.ts`)) as { create(scene: Scene): Promise<Peer> }
await (await create(scene)).draw(titleFor(5000), 0)
const { user, system } = process.cpuUsage()
console.log((user + system) / 1000)
