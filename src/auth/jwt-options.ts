import { refuseMisspelt } from '../primitives/known-keys.ts'

const optionNames = [
  ...['secret', 'algorithm', 'algorithms', 'publicKey', 'privateKey', 'jwks', 'keyId'],
  ...['issuer', 'audience', 'claims', 'type', 'expiresIn', 'tolerance'],
  ...['scheme', 'cookie', 'realm', 'ttl', 'cooldown', 'timeout'],
]

/** Refuses an option that would be ignored, and so let in tokens that it was meant to keep out. */
export function checkOptionNames(options: object): void {
  const refuse = (key: string, remedy: string): never => {
    throw new TypeError(`createJwt has no option "${key}". ${remedy}.`)
  }
  if ('scopes' in options) refuse('scopes', 'Give it to authenticate() or middleware()')
  if ('schema' in options && !('claims' in options)) refuse('schema', 'Write "claims"')
  refuseMisspelt('createJwt', options, optionNames)
}

/** Only a key set takes a list. With other keys, a list must not rule out the algorithm in use. */
export function checkAlgorithms(options: object, [used]: readonly string[]): void {
  if (!('algorithms' in options) || [options.algorithms ?? used].flat().includes(used)) return
  throw new TypeError('createJwt takes "algorithms" only with jwks. Write "algorithm".')
}
