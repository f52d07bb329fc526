import { build } from '../build/build.ts'
import { accessTable } from '../check/access-table.ts'
import { checkApp } from '../check/mistakes.ts'
import type { Command } from '../command.ts'
import { Failure } from '../failure.ts'
import { loadWholeApp } from '../load-app.ts'
import { projectOptions, readProject } from '../project.ts'

const command: Command = {
  description: 'Find the mistakes that would make a route refuse to serve',
  options: {
    access: { description: 'Print each method and path with its guards' },
    ...projectOptions,
  },
  async run(options) {
    const project = readProject(options)
    for (const warning of build(project).warnings) console.warn(`Warning: ${warning}\n`)
    const app = await loadWholeApp(project)
    const { entries, mistakes } = await checkApp(app)
    if (options.access) console.log(accessTable(app, entries).join('\n'))
    if (mistakes.length)
      throw new Failure(`${mistakes.join('\n\n')}\n\n${count(mistakes, 'mistake')}`)
    if (!options.access) console.log(`${count(entries, 'route')}, no mistakes`)
    return undefined
  },
}

export default command

function count({ length }: unknown[], noun: string): string {
  return `${length} ${noun}${length === 1 ? '' : 's'}`
}
