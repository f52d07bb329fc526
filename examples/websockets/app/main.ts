import { createApp, createServices } from 'dunder'
import routes from '../routes.gen.ts'

/** Each runtime's entry binds `Join` here. */
export const services = createServices()

export default createApp({ routes, services, requireGuards: true })
