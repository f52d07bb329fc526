import { BadRequestError } from 'dunder'
import { Join, receive } from './chat.ts'
import app, { services } from './main.ts'

const rooms = new Map<string, Set<WebSocket>>()

services.bind(Join, {
  value({ request }, seat) {
    const { socket, response } = upgrade(request.raw)
    socket.onopen = () => rooms.set(seat.room, (rooms.get(seat.room) ?? new Set()).add(socket))
    socket.onclose = () => {
      const room = rooms.get(seat.room)
      if (room?.delete(socket) && !room.size) rooms.delete(seat.room)
    }
    socket.onmessage = ({ data }) => {
      const message = receive(socket, seat, data)
      if (!message) return
      for (const each of rooms.get(seat.room) ?? []) {
        if (each.readyState === WebSocket.OPEN) each.send(message)
      }
    }
    return response
  },
})

function upgrade(request: Request): Deno.WebSocketUpgrade {
  try {
    return Deno.upgradeWebSocket(request)
  } catch (cause) {
    throw new BadRequestError('The handshake is incomplete', { cause })
  }
}

export default app
