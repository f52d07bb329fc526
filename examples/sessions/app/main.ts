import { createApp } from 'dunder'
import routes from '../routes.gen.ts'
import { services } from './services.ts'

export default createApp({ routes, services, requireGuards: true })
