// What `npm start` runs: `dunder dev`, from this checkout's source.
process.argv.splice(2, 0, 'dev')
await import('../src/cli/main.ts')
