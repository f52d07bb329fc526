// libphonenumber-js takes 12 MB to install, and the phone detector uses about 1% of it.
// The package carries that part, with its licences, in place of a dependency.
import { readFileSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'
import { buildSync } from 'esbuild'
import { getCountries } from 'libphonenumber-js/min'

const path = 'cloak/detectors/phone-library'

/** Overwrites the compiled module and its declarations in `out` with ones that import nothing. */
export function bundlePhoneLibrary(root, out) {
  const library = dirname(createRequire(import.meta.url).resolve('libphonenumber-js/package.json'))
  const read = (name) => readFileSync(join(library, name), 'utf8')
  const title = `libphonenumber-js ${JSON.parse(read('package.json')).version}`

  buildSync({
    entryPoints: [join(root, `src/${path}.ts`)],
    outfile: join(out, `${path}.js`),
    bundle: true,
    minify: true,
    format: 'esm',
    platform: 'neutral',
    target: 'es2022',
    banner: { js: `/*! Part of ${title} (MIT, Apache-2.0). See phone-library.LICENSE.txt */` },
  })

  // Of the library's types, the public ones need only this.
  const codes = getCountries().map((code) => `'${code}'`)
  writeFileSync(join(out, `${path}.d.ts`), `export type CountryCode = ${codes.join(' | ')};\n`)

  const notice = `phone-library.js is a minified part of ${title}, under the MIT licence.
That library and its metadata derive from Google's libphonenumber, under the Apache License 2.0.`
  const licences = [notice, read('LICENSE'), read('LICENSE.Apache')]
  writeFileSync(join(out, `${path}.LICENSE.txt`), licences.join('\n\n'))
}
