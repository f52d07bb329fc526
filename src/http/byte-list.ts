export type Bytes = Uint8Array<ArrayBuffer>

/** About what a runtime spends on a chunk beside its bytes. */
const chunkCost = 256
const allowedWaste = 1024 * 1024

/** Bytes that came in chunks. They are copied into one buffer only for a reader that needs one. */
export class ByteList {
  readonly chunks: Bytes[] = []
  size = 0
  /** The memory beyond their bytes that the chunks from `#packed` on hold. */
  #waste = 0
  #packed = 0

  add(chunk: Bytes): this {
    this.chunks.push(chunk)
    this.size += chunk.length
    // A client can send one byte at a time, and each may keep a whole read buffer alive.
    this.#waste += chunkCost + chunk.buffer.byteLength - chunk.length
    if (this.#waste > this.size + allowedWaste) this.#pack(this.#packed)
    return this
  }

  /** All the bytes, in a buffer that holds nothing else. */
  join(): Bytes {
    if (this.chunks.length !== 1 || this.chunks[0]?.buffer.byteLength !== this.size) this.#pack(0)
    return this.chunks[0] as Bytes
  }

  #pack(from: number): void {
    const loose = this.chunks.splice(from)
    const packed = new Uint8Array(loose.reduce((size, { length }) => size + length, 0))
    let at = 0
    for (const chunk of loose) {
      packed.set(chunk, at)
      at += chunk.length
    }
    this.#packed = this.chunks.push(packed)
    this.#waste = 0
  }
}
