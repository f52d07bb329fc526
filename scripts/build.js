// Compiles src/ to JavaScript and declarations, in dist/ or in the folder given.
// Checking the types is the job of `npm run typecheck`.
import { execFileSync } from 'node:child_process'
import { chmodSync, existsSync, rmSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { fileURLToPath } from 'node:url'

const root = fileURLToPath(new URL('..', import.meta.url))
const tsc = join(root, 'node_modules/typescript/bin/tsc')
const [folder] = process.argv.slice(2)

// npm runs this after every install, but a checkout that is being set up runs from its source.
if (process.env.DUNDER_SETUP) process.exit()
if (!existsSync(tsc)) await import('./setup.js')

const out = folder ? resolve(folder) : join(root, 'dist')
if (!folder) rmSync(out, { recursive: true, force: true })
execFileSync(process.execPath, [tsc, '--project', 'tsconfig.build.json', '--outDir', out], {
  cwd: root,
  stdio: 'inherit',
})
chmodSync(join(out, 'cli/main.js'), 0o755)

// It imports packages, which may only just have been installed.
const { bundlePhoneLibrary } = await import('./bundle-phone-library.js')
bundlePhoneLibrary(root, out)
