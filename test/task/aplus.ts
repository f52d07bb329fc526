// Runs in a process of its own, because the suite leaves rejections unhandled on purpose.
import runSuite from 'promises-aplus-tests'
import { Task } from '../../src/task/index.ts'

process.on('unhandledRejection', () => {})

const adapter = {
  resolved: Task.resolve,
  rejected: Task.reject,
  deferred() {
    // The suite settles promises twice, and asks that the adapter not throw.
    const task = Task.deferred().error(() => {})
    return { promise: task, resolve: task.resolve, reject: task.reject }
  },
}

runSuite(adapter, { reporter: 'dot', timeout: 10_000 }, (error) => process.exit(error ? 1 : 0))
