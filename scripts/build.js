// Compiles src/ to dist/: JavaScript and declarations.
import { execSync } from 'node:child_process'
import { chmodSync, rmSync } from 'node:fs'

rmSync('dist', { recursive: true, force: true })
execSync('tsc --project tsconfig.build.json', { stdio: 'inherit' })
chmodSync('dist/cli/main.js', 0o755)
