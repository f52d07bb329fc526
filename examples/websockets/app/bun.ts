import type { Server, WebSocketHandler } from 'bun'
import { BadRequestError } from 'dunder'
import { Join, receive, type Seat } from './chat.ts'
import app, { services } from './main.ts'

services.bind(Join, {
  value({ request }, seat) {
    if (!server.upgrade(request.raw, { data: seat })) {
      throw new BadRequestError('The handshake is incomplete')
    }
    // Bun has answered the handshake itself, and drops this response.
    return new Response(null)
  },
})

const websocket: WebSocketHandler<Seat> = {
  open: (socket) => void socket.subscribe(socket.data.room),
  message(socket, data) {
    const message = receive(socket, socket.data, data)
    if (message) server.publish(socket.data.room, message)
  },
}

const server: Server<Seat> = Bun.serve({
  hostname: process.env.HOST ?? '127.0.0.1',
  port: process.env.PORT ?? 8787,
  development: false,
  fetch: app.fetch,
  websocket,
})
