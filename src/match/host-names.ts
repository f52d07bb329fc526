/** Where a request went, or is being sent. */
export type Address = Pick<URL, 'protocol' | 'hostname' | 'port'>

export type Host = string | RegExp

/**
 * Makes the test of whether an address is among some hosts. A name without a port takes any port, and
 * an expression sees no port. `alias` is another name for the same host, which only names are shown.
 */
export function hostTest(hosts: readonly Host[]): (address: Address, alias?: string) => boolean {
  const expressions = hosts.filter((host) => host instanceof RegExp)
  const names = hosts.filter((host) => !(host instanceof RegExp)).map(parseHost)
  return ({ protocol, hostname, port }, alias) => {
    const usedPort = port || (protocol === 'https:' ? '443' : '80')
    return (
      expressions.some((expression) => hostname.search(expression) >= 0) ||
      names.some(
        (name) =>
          (name.hostname === hostname || name.hostname === alias) &&
          (!name.port || name.port === usedPort),
      )
    )
  }
}

/** A name as URLs spell it: in lower case, and in Punycode. */
export function parseHost(host: unknown): { hostname: string; port: string } {
  const [, name, port = ''] =
    /^([^\s/\\:@?#*,|[\]]+|\[[\da-f:.]+\])(?::(\d+))?$/i.exec(
      typeof host === 'string' ? host : '',
    ) ?? []
  if (!name || !URL.canParse(`http://${name}`)) {
    throw new SyntaxError(
      `The domain "${host}" can never match. Write a host such as example.com or localhost:8787, or a regular expression.`,
    )
  }
  return { hostname: new URL(`http://${name}`).hostname, port }
}
