import { type AnyScope, token } from 'dunder'

export interface Seat {
  room: string
  user: string
}

/** Turns a request into a socket in a room. Each runtime has its own way. */
export const Join = token<(scope: AnyScope, seat: Seat) => Response | Promise<Response>>('Join')

interface Socket {
  send(message: string): unknown
  close(code: number, reason: string): void
}

/** Checks a socket's message, and gives what to send to its room. A bad one closes the socket. */
export function receive(socket: Socket, { user }: Seat, text: unknown): string | undefined {
  if (typeof text === 'string' && text.length <= 2000) return JSON.stringify({ user, text })
  socket.close(4000, 'Send text of at most 2000 characters')
}
