import type { Command } from '../command.ts'

const command: Command = { description: '', options: {}, run: async () => 1 }

export default command
