import { download } from 'dunder/download'
import { vi } from 'vitest'

export const modified = new Date('2024-05-06T07:08:09.500Z')

/** A source of ten digits that records what is done to it. */
export function digitsFile(overrides = {}) {
  const bytes = new TextEncoder().encode('0123456789')
  return {
    size: 10,
    etag: 'v1',
    name: 'digits.txt',
    lastModified: modified,
    read: vi.fn(({ offset, length }) => bytes.subarray(offset, offset + length)),
    close: vi.fn(),
    delete: vi.fn(),
    ...overrides,
  }
}

/** Downloads a source as a bare fetch handler would. */
export function ask(source, { method = 'GET', headers = {}, ...options } = {}, extra = {}) {
  return download(new Request('http://localhost/', { method, headers }), source, {
    ...options,
    ...extra,
  })
}
