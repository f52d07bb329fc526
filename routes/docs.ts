import { CurrentApp, HttpController } from 'dunder'
import { openApiDocument } from 'dunder/openapi'
import { view } from 'dunder/view'
import openapi from '../app/openapi.ts'

/** The OpenAPI document as a page. It is rendered here, so a browser loads nothing else. */
export default class Docs extends HttpController<'/docs'> {
  static input = { get: { public: true, cache: { query: [] } } }

  async get() {
    return view('pages/docs', { document: await openApiDocument(this.inject(CurrentApp), openapi) })
  }
}
