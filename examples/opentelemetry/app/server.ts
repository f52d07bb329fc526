import { OTLPTraceExporter } from '@opentelemetry/exporter-trace-otlp-http'
import { serve } from 'dunder/serve'
import app from './main.ts'
import { startTelemetry } from './telemetry.ts'

const url = process.env.TRACES_URL ?? 'http://127.0.0.1:4318/v1/traces'
const telemetry = startTelemetry(new OTLPTraceExporter({ url }))
const server = await serve(app, { signals: false })

// Spans are sent in batches. The last batch goes after the last request.
for (const signal of ['SIGTERM', 'SIGINT']) {
  process.once(signal, async () => {
    await server.stop()
    await telemetry.shutdown().catch(console.error)
    process.exit()
  })
}
