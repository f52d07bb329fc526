import { join } from 'node:path'
import { Validator } from '@seriousme/openapi-schema-validator'
import { Ajv2020 } from 'ajv/dist/2020.js'
import createClient from 'openapi-fetch'
import { projectOf } from '../support/project.ts'
import { typeCheck } from '../support/types.ts'

/**
 * What is wrong with a document: `[]` when all is well. The OpenAPI validator goes first; the
 * rest are the specification's rules that its schema cannot express.
 */
export async function documentErrors(document) {
  const { valid, errors } = await new Validator().validate(structuredClone(document))
  if (!valid) return [errors].flat()

  const found = []
  const ajv = new Ajv2020()
  const schemas = Object.values(document.components?.schemas ?? {})
  JSON.stringify([document.paths, document.components?.responses], (key, value) => {
    if (key !== 'schema') return value
    schemas.push(value)
    return undefined
  })
  for (const schema of schemas) if (!ajv.validateSchema(schema)) found.push(ajv.errorsText())

  const shapes = Object.keys(document.paths).map((path) => path.replace(/\{.*?\}/g, '{}'))
  const ids = []
  for (const [path, operations] of Object.entries(document.paths)) {
    const inTemplate = [...path.matchAll(/\{(.*?)\}/g)].map(([, name]) => name)
    for (const { operationId, parameters = [] } of Object.values(operations)) {
      const declared = parameters.filter((each) => each.in === 'path').map(({ name }) => name)
      if (`${declared}` !== `${inTemplate}`) found.push(`${path} declares [${declared}]`)
      ids.push(operationId)
    }
    found.push(...repeated(inTemplate))
  }
  return [...found, ...repeated(shapes), ...repeated(ids)]
}

function repeated(names) {
  return names.filter((name, at) => names.indexOf(name) < at).map((name) => `${name} is repeated`)
}

/**
 * Has openapi-typescript write a document's types, and puts `source` beside them. The source may
 * import the type `Api`, an openapi-fetch client, from './api.ts', and default-exports a function
 * of one. Mark the calls that must not compile with `@ts-expect-error`. Call it inside a test.
 *
 * `typeErrors()` is the empty string when all is well. `run({ baseUrl, headers?, fetch? })` calls
 * the function with a real client and gives its result.
 */
export async function typedCalls(document, source) {
  const { default: generate, astToString } = await import('openapi-typescript-with-ts5')
  const types = astToString(
    await generate(structuredClone(document), { defaultNonNullable: false }),
  )
  const { root } = projectOf({
    'api.ts': `${types}\nexport type Api = import('openapi-fetch').Client<paths>\n`,
    'calls.ts': source,
  })
  const file = join(root, 'calls.ts')
  return {
    typeErrors: () => typeCheck(file),
    run: async (options) => (await import(file)).default(createClient(options)),
  }
}
