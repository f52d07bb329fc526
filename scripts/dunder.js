// What `npm run dunder` runs: the tool, from source. npm starts a script in the package's root,
// but the paths that were typed are relative to where they were typed.
process.chdir(process.env.INIT_CWD ?? '.')
await import('../src/cli/main.ts')
