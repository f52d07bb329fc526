import { createApp } from 'dunder'
import routes from '../routes.gen.ts'

export default createApp({ routes, requireGuards: true })
