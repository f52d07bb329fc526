import { isNested } from '../http/form.ts'
import type { MessageFormat, RateLimitResult } from './types.ts'

/** What a message can mention. */
export type Figures = Pick<RateLimitResult, 'limit' | 'remaining' | 'reset' | 'retryAfter'>

export interface Writer {
  type: string
  write(message: unknown): string
}

const placeholder = /\{(limit|remaining|reset|retry)\}/g

/** Text is the author's own markup, and is sent as it stands. Data is escaped as it is converted. */
const writers: Record<string, Writer> = {
  json: {
    type: 'application/json',
    write: (message) => JSON.stringify(isNested(message) ? message : { message }),
  },
  text: {
    type: 'text/plain; charset=utf-8',
    write: (message) => (isNested(message) ? toLines(message) : `${message}`),
  },
  html: {
    type: 'text/html; charset=utf-8',
    write: (message) => (isNested(message) ? `<!doctype html>${toHtml(message)}` : `${message}`),
  },
  xml: {
    type: 'application/xml; charset=utf-8',
    write: (message) => (isNested(message) ? toXml('response', message) : `${message}`),
  },
}

export function writerOf(format: MessageFormat, message: string | object): Writer {
  if (Object.hasOwn(writers, format)) return writers[format] as Writer
  if (!/^[\w.+-]+\/[ -~]+$/.test(format)) {
    throw new TypeError(
      `A rate limit's format is json, html, xml, text or a media type, not ${format}`,
    )
  }
  return { type: format, write: isNested(message) ? JSON.stringify : String }
}

/** Makes the function that fills the placeholders of a text. */
export function templateOf(text: string): (figures: Figures) => string {
  // The odd parts are the names of placeholders.
  const parts = text.split(placeholder)
  return (figures) =>
    parts.reduce((filled, part, index) => {
      const name = (part === 'retry' ? 'retryAfter' : part) as keyof Figures
      return filled + (index % 2 ? figures[name] : part)
    })
}

/** Fills the placeholders of text, or of all the text in data. In data, one that stands alone becomes a number. */
export function fillIn(message: string | object, figures: Figures): unknown {
  const fill = (text: string): string => templateOf(text)(figures)
  if (typeof message === 'string') return fill(message)
  return JSON.parse(JSON.stringify(message), (_, value: unknown) => {
    if (typeof value !== 'string') return value
    return value.match(placeholder)?.[0] === value ? Number(fill(value)) : fill(value)
  })
}

function toLines(data: object): string {
  return Object.entries(data)
    .map(([name, value]) => `${name}: ${isNested(value) ? JSON.stringify(value) : value}`)
    .join('\n')
}

function toHtml(value: unknown): string {
  if (!isNested(value)) return escapeMarkup(value)
  const rows = Object.entries(value).map(
    ([name, item]) => `<dt>${escapeMarkup(name)}</dt><dd>${toHtml(item)}</dd>`,
  )
  return `<dl>${rows.join('')}</dl>`
}

function toXml(name: string, value: unknown): string {
  const tag = /^[a-z_][\w.-]*$/i.test(name) ? name : 'item'
  const content = isNested(value)
    ? Object.entries(value).map(([child, item]) => toXml(child, item))
    : [escapeMarkup(value)]
  return `<${tag}>${content.join('')}</${tag}>`
}

function escapeMarkup(value: unknown): string {
  return `${value}`.replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`)
}
