import { cloudflare } from '@cloudflare/vite-plugin'
import { dunder } from 'dunder/vite'
import { defineConfig } from 'vite'

export default defineConfig({ plugins: [dunder(), cloudflare()] })
