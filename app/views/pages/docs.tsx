import type { OpenApiDocument } from 'dunder/openapi'
import Layout from '../parts/_layout.tsx'
import { type Message, type Operation, operationsOf } from '../parts/_openapi.ts'
import SchemaView, { FieldView } from '../parts/_schema.tsx'

export default function Docs({ document }: { document: OpenApiDocument }) {
  const { info, components } = document
  return (
    <Layout title="API">
      <h1>The API</h1>
      <p class="lead">
        {info.description} This page shows version {info.version} of{' '}
        <a href="/openapi.json">the OpenAPI document</a>.
      </p>
      <h2>Operations</h2>
      {operationsOf(document).map((operation) => (
        <OperationView operation={operation} />
      ))}
      <h2>Schemas</h2>
      {Object.entries(components.schemas).map(([name, schema]) => (
        <section class="card entry" id={`schema-${name}`}>
          <h3>{name}</h3>
          <SchemaView schema={schema} />
        </section>
      ))}
    </Layout>
  )
}

function OperationView({ operation }: { operation: Operation }) {
  const { method, path, summary, description, parameters, requestBody, responses } = operation
  return (
    <details class="card entry" id={operation.operationId}>
      <summary>
        {summary}
        <code>
          <b>{method}</b> {path.split(/(?=\/)/).map((segment) => [<wbr />, segment])}
        </code>
      </summary>
      <p>
        {description} {accessOf(operation)}
      </p>
      {parameters && (
        <>
          <h3>Parameters</h3>
          <ul class="fields">
            {parameters.map((parameter) => (
              <FieldView {...parameter} />
            ))}
          </ul>
        </>
      )}
      {requestBody && (
        <>
          <h3>Body</h3>
          <Content message={requestBody} />
        </>
      )}
      <h3>Responses</h3>
      <ul class="fields">
        {Object.entries(responses).map(([status, response]) => (
          <li>
            <b>{status}</b> {response.description} <Content message={response} />
          </li>
        ))}
      </ul>
    </details>
  )
}

function Content({ message }: { message: Message }) {
  return (
    <>
      {Object.entries(message.content ?? {}).map(([type, { schema }]) => (
        <div>
          <code class="quiet">{type}</code> <SchemaView schema={schema} />
        </div>
      ))}
    </>
  )
}

function accessOf({ security }: Operation): string {
  if (!security?.length) return 'It needs no token.'
  const isOptional = security.some((requirement) => !Object.keys(requirement).length)
  return isOptional ? 'A bearer token is optional.' : 'It needs a bearer token.'
}
