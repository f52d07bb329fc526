import { DurableObject } from 'cloudflare:workers'
import { Join, receive, type Seat } from './chat.ts'
import app, { services } from './main.ts'

declare module 'dunder' {
  interface Env {
    ROOMS: DurableObjectNamespace<Room>
  }
}

services.bind(Join, {
  async value({ env }, seat) {
    // The room gets a request made here, so that nothing the client sent can pass for the seat.
    const url = `https://room/?${new URLSearchParams({ ...seat })}`
    const room = env.ROOMS.getByName(seat.room)
    const response = await room.fetch(url, { headers: { Upgrade: 'websocket' } })
    // Middleware can set headers only on a copy.
    return new Response(null, response)
  },
})

export class Room extends DurableObject {
  fetch(request: Request): Response {
    const { 0: client, 1: socket } = new WebSocketPair()
    // The object can leave memory while its sockets stay open. The attachment outlives that.
    this.ctx.acceptWebSocket(socket)
    socket.serializeAttachment(Object.fromEntries(new URL(request.url).searchParams))
    return new Response(null, { status: 101, webSocket: client })
  }

  webSocketMessage(socket: WebSocket, data: string | ArrayBuffer): void {
    const message = receive(socket, socket.deserializeAttachment() as Seat, data)
    if (!message) return
    for (const each of this.ctx.getWebSockets()) {
      if (each.readyState === WebSocket.OPEN) each.send(message)
    }
  }

  webSocketClose(socket: WebSocket): void {
    socket.close()
  }
}

export default app
