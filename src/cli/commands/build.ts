import { build } from '../build/build.ts'
import { reportBuild, watch } from '../build/watch.ts'
import type { Command } from '../command.ts'
import { projectOptions, readProject } from '../project.ts'

const command: Command = {
  description: 'Write routes.gen.ts from the routes folder',
  options: {
    ...projectOptions,
    watch: { description: 'Write it again whenever the files change' },
  },
  async run(options) {
    const project = readProject(options)
    if (options.watch) watch(project)
    else reportBuild(project, build(project))
    return undefined
  },
}

export default command
