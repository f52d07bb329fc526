import { catalogue } from '../../routing/catalogue.ts'
import { build } from '../build/build.ts'
import type { Command } from '../command.ts'
import { Failure } from '../failure.ts'
import { loadApp } from '../load-app.ts'
import { projectOptions, readProject } from '../project.ts'

const command: Command = {
  description: 'Load every route, and report the mistakes',
  options: projectOptions,
  async run(options) {
    const project = readProject(options)
    for (const warning of build(project).warnings) console.warn(`Warning: ${warning}\n`)
    await catalogue(await loadApp(project)).catch((error: Error) => {
      throw new Failure(error.message)
    })
    return undefined
  },
}

export default command
