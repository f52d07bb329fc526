import { define } from '../definition.ts'
import { isTextOfType, textTypesOf } from '../formats/text-file.ts'
import { requireOption } from '../options.ts'
import { count, listOf, text } from '../parameters.ts'

const looseFile = { kind: 'file', loose: true } as const
const mimeTypes = text(
  'types',
  'a MIME type such as image/png or image/*',
  /^\w+\/(?:\*|[\w.+-]+)$/,
)
const extensions = text('extensions', 'an extension without its dot', /^\w[\w.]*$/)

export const uploadRules = {
  file: define('file', [], () => ({})),
  minFileSize: define(looseFile, [count('min')], ([min]) => ({ test: ({ size }) => size >= min })),
  maxFileSize: define(looseFile, [count('max')], ([max]) => ({ test: ({ size }) => size <= max })),
  extension: define(looseFile, [listOf(extensions)], ([listed]) => {
    const endings = listed.map((extension) => `.${extension.toLowerCase()}`)
    return { test: ({ name }) => endings.some((ending) => name.toLowerCase().endsWith(ending)) }
  }),
  fileType: define(looseFile, [listOf(mimeTypes)], ([listed], { options }) => {
    const detect = requireOption(options, 'detectType', 'detectType from dunder/validation')
    const allowed = new Set(listed.map((type) => type.toLowerCase()))
    const textTypes = [...allowed].flatMap(textTypesOf)
    return {
      async inspect(file) {
        // Some types come with a parameter: `audio/ogg; codecs=opus`.
        const mime = (await detect(file))?.mime.split(';')[0]?.toLowerCase()
        if (mime && (allowed.has(mime) || allowed.has(mime.replace(/\/.*/, '/*')))) return true
        for (const type of textTypes) if (await isTextOfType(file, type, mime)) return true
        return false
      },
      schema: listed.length === 1 ? ({ target }) => mediaSchema(listed[0], target) : {},
    }
  }),
}

function mediaSchema(type: string | undefined, target: string): Record<string, unknown> {
  return target === 'openapi-3.0' ? {} : { contentMediaType: type }
}
