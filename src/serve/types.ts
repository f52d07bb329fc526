/** What `createApp` returns, or a Hono app that mounts one. */
export interface ServedApp {
  fetch(request: Request, host: never, execution: never): Response | Promise<Response>
}

export interface ServeOptions {
  /** Defaults to the variable `PORT`, or 8787. With 0 the system picks a free one. */
  port?: number | undefined
  /** The address to listen on. Defaults to the variable `HOST`, or `0.0.0.0`. */
  hostname?: string | undefined
  /** The folder of files to serve before the routes, or `false` for none. Defaults to `public`. */
  public?: string | URL | false | undefined
  /** The milliseconds that stopping waits for requests and their later work. Default 25,000. */
  deadline?: number | undefined
  /** Whether SIGTERM and SIGINT stop the server and then end the process. Default `true`. */
  signals?: boolean | undefined
}

export interface Server {
  readonly port: number
  readonly hostname: string
  /** Stops accepting, and resolves once the work in hand is done or the deadline has passed. */
  stop(): Promise<void>
}
