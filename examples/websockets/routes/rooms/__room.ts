import { HttpController, HttpError } from 'dunder'
import { Join } from '../../app/chat.ts'
import { member, sameOrigin } from '../../app/guards.ts'

export default class Room extends HttpController<'/rooms/__room'> {
  static guards = [sameOrigin, member]

  get() {
    if (this.request.header('Upgrade')?.toLowerCase() !== 'websocket') {
      throw new HttpError(426, 'Connect with a WebSocket', { headers: { Upgrade: 'websocket' } })
    }
    return this.inject(Join)(this, { room: this.params.room, user: this.context.user.sub })
  }
}
