/** What a client remembers of a stream from one connection to the next. */
export interface Position {
  id: string | undefined
  /** The milliseconds to wait before reconnecting. */
  delay: number
}

/** An event with its data as text, or a comment, which has no `event`. */
export interface Block {
  event?: string
  text: string
}

/** Parses one connection's body, as the HTML standard says. It ends quietly if the body breaks off. */
export async function* parseEvents(
  body: ReadableStream<BufferSource>,
  position: Position,
  signal: AbortSignal | undefined,
): AsyncGenerator<Block> {
  // An app that is called in process does not watch the signal, so the pipe does.
  const reader = body.pipeThrough(new TextDecoderStream(), { signal }).getReader()
  let { id } = position
  let event = ''
  let data: string[] = []
  let unfinished = ''
  let previous = ''
  try {
    for (;;) {
      const chunk = (await reader.read().catch(() => undefined))?.value
      if (chunk === undefined) return
      const splitsLineEnd = previous.endsWith('\r') && chunk[0] === '\n'
      const lines = chunk.slice(+splitsLineEnd).split(/\r\n?|\n/)
      previous = chunk
      lines[0] = unfinished + lines[0]
      unfinished = lines.pop() as string
      for (const line of lines) {
        const [, field, value = ''] = /^([^:]*):? ?(.*)/s.exec(line) as string[]
        if (!line) {
          // An id counts only once its event is whole, or a reconnection would skip that event.
          position.id = id
          if (data.length) yield { event: event || 'message', text: data.join('\n') }
          event = ''
          data = []
        } else if (!field) yield { text: value }
        else if (field === 'data') data.push(value)
        else if (field === 'event') event = value
        else if (field === 'id') id = value || undefined
        else if (field === 'retry' && /^\d+$/.test(value)) position.delay = +value
      }
    }
  } finally {
    reader.cancel().catch(() => {})
  }
}
