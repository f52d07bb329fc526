import { Context } from 'hono'
import type { StatusCode } from 'hono/utils/http-status'

/** The context that Dunder makes for a request. It shows the status that Hono's own keeps private. */
export class OwnContext extends Context {
  chosenStatus = 200

  // A field, since Hono 4 has one too. Its first value is Hono's function, on either version.
  // @ts-expect-error: Hono 5 declares it as a getter
  override status = watchingStatus(this)
}

function watchingStatus(context: OwnContext): (status: StatusCode) => void {
  const setStatus = (context as Context).status
  return (status) => {
    context.chosenStatus = status
    setStatus(status)
  }
}
