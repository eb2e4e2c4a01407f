import ipaddr from 'ipaddr.js'
import { excerpt, OverprintError } from '../errors.ts'
import type { Guard } from './download.ts'

/** The address that a host names literally, with IPv4-mapped forms undone. */
function literalAddress(host: string): ipaddr.IPv4 | ipaddr.IPv6 | undefined {
  const bare = host.replace(/^\[|\]$/g, '')
  return ipaddr.isValid(bare) ? ipaddr.process(bare) : undefined
}

/** False for loopback, private, link-local, multicast, reserved and translated ranges. */
export function isPublicAddress(address: string): boolean {
  const parsed = literalAddress(address)
  if (parsed?.kind() === 'ipv6' && !parsed.match(ipaddr.parseCIDR('2000::/3'))) return false
  return parsed?.range() === 'unicast'
}

/** For a caller that has chosen the host itself. */
export const TRUSTING_ALL: Guard = { checkHost() {}, checkAddress() {} }

export function allowsHost(guard: Guard, url: URL): boolean {
  try {
    guard.checkHost(url)
    return true
  } catch {
    return false
  }
}

/** These origins are the operator's own, at whatever address. Any other meets the rules. */
export function trusting(origins: string[], rules: Guard): Guard {
  return {
    checkHost: (url) => origins.includes(url.origin) || rules.checkHost(url),
    checkAddress: (url, address) => origins.includes(url.origin) || rules.checkAddress(url, address),
  }
}

/** Which hosts may be fetched from, and at which addresses. */
export class HostRules {
  readonly #entries: { host: string; port?: number }[]

  constructor(allowHosts: string[]) {
    this.#entries = allowHosts.map((entry) => {
      const [, wildcard = '', name, port] = /^(\*\.?)?(.*?)(?::(\d+))?$/.exec(entry) as RegExpExecArray
      const host = URL.canParse(`http://${name}`) ? new URL(`http://${name}`).hostname : name
      return { host: wildcard + host.replace(/\.$/, ''), port: port ? Number(port) : undefined }
    })
  }

  #hostsFor({ port, protocol }: URL): string[] {
    const number = Number(port || (protocol === 'https:' ? 443 : 80))
    return this.#entries.filter((entry) => (entry.port ?? number) === number).map((entry) => entry.host)
  }

  /** Throws unless the URL's host is listed. A literal address is checked as well. */
  checkHost(url: URL): void {
    const name = url.hostname.replace(/\.$/, '')
    const matches = (host: string): boolean =>
      host === '*' || host === name || (host.startsWith('*.') && name.endsWith(host.slice(1)))
    if (!this.#hostsFor(url).some(matches))
      throw new OverprintError('host_not_allowed', `The host ${excerpt(url.host)} is not allowed`, {
        expected: 'a host listed by --allow-host, or under "allowHosts" in the config',
      })
    if (literalAddress(name)) this.checkAddress(url, name)
  }

  /** Throws if the URL's host leads to an address that is neither public nor itself listed. */
  checkAddress(url: URL, address: string): void {
    const literal = literalAddress(address)?.toString()
    if (
      isPublicAddress(address) ||
      (literal && this.#hostsFor(url).some((host) => literalAddress(host)?.toString() === literal))
    )
      return
    throw new OverprintError('host_not_allowed', `The host ${excerpt(url.host)} is at a private address`, {
      expected: 'a public address, or that literal address listed by --allow-host',
    })
  }
}
