import { HttpController } from 'dunder'
import { Auth } from '../../../app/services.ts'

export default class AuthEndpoints extends HttpController<'/api/auth/__...path'> {
  // better-auth decides who may call each of its endpoints.
  static input = { get: { public: true }, post: { public: true, limits: { bodySize: 16 * 1024 } } }

  async get() {
    return (await this.inject(Auth)).handler(this.request.raw)
  }

  async post() {
    // Reading the body through Dunder holds it to the limit.
    const request = new Request(this.request.raw, { body: await this.request.bytes() })
    return (await this.inject(Auth)).handler(request)
  }
}
