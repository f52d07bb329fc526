import { dunder } from 'dunder/vite'
import { defineConfig } from 'vitest/config'

export default defineConfig({ plugins: [dunder()] })
