// Unsaved work is kept in the browser, a card under each name, until it is saved or given up. Each tab also keeps its
// own, with its undo steps, so that a reload brings back just what that tab had. Storage may be turned off or full, and
// the page works without it.
import { effect, signal } from '@preact/signals'
import { attempt } from '../../../attempt.ts'
import { project } from './project.ts'
import { baseUrl, mount, token } from './service.ts'
import { chosen, format, isDirty, name, type OpenCard, past, saved, text } from './state.ts'

const KEPT_UNDO_STEPS = 50

/** Where the cards will be served. The designer's own address lasts only as long as the command, so it is asked for. */
export const serviceAddress = signal(token ? undefined : baseUrl)

const prefix = (): string => `overprint:${mount}:${project.peek() ? `${project.peek()?.id}:` : ''}`

function read(storage: () => Storage, card: string): OpenCard | undefined {
  const stored: OpenCard | null | undefined = attempt(() => JSON.parse(storage().getItem(prefix() + card) ?? 'null'))
  return typeof stored?.text === 'string' ? stored : undefined
}

export function storedCard(card: string): OpenCard | undefined {
  return read(() => sessionStorage, card) ?? read(() => localStorage, card)
}

export function storedNames(): string[] {
  const keys = attempt(() => [...Object.keys(localStorage), ...Object.keys(sessionStorage)]) ?? []
  const names = keys.filter((key) => key.startsWith(prefix())).map((key) => key.slice(prefix().length))
  return [...new Set(names)].filter((card) => !card.includes(':')).sort()
}

export function forget(card: string): void {
  attempt(() => [localStorage, sessionStorage].map((storage) => storage.removeItem(prefix() + card)))
}

export function startStoring(): void {
  // A tab takes away only what it stored itself: another may have unsaved work on the same card.
  let own: string | undefined
  effect(() => {
    if (text.value === undefined) return
    const card: OpenCard = {
      name: name.value,
      text: text.value,
      saved: saved.value,
      chosen: chosen.value,
      format: format.value,
    }
    const [key, steps] = [prefix() + card.name, past.value.slice(-KEPT_UNDO_STEPS)]
    attempt(() => {
      if (isDirty.value) {
        own = JSON.stringify(card)
        localStorage.setItem(key, own)
        sessionStorage.setItem(key, JSON.stringify({ ...card, past: steps }))
      } else {
        sessionStorage.removeItem(key)
        if (localStorage.getItem(key) === own) localStorage.removeItem(key)
      }
    })
  })
  // No card's name has a colon.
  const addressKey = `${prefix()}:address`
  if (token) serviceAddress.value = attempt(() => localStorage.getItem(addressKey)) ?? undefined
  effect(() => {
    const address = serviceAddress.value
    if (token && address) attempt(() => localStorage.setItem(addressKey, address))
  })
}
