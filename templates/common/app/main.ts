import { createApp } from 'dunder'
import routes from '../routes.gen.ts'

// With requireGuards, a method answers only if it has a guard or says `public: true`.
export default createApp({ routes, requireGuards: true })
