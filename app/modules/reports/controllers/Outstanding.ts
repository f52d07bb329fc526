import { HttpController } from 'dunder'
import { view } from 'dunder/view'
import { Debts } from '../debts.ts'

export default class Outstanding extends HttpController {
  // Public, so /reports.html is answered from the cache without loading this file.
  static input = { show: { public: true, cache: { public: true, ttl: 60, query: [] } } }

  async show() {
    const debts = await this.inject(Debts).largest()
    return view('reports:outstanding', { debts, time: new Date() })
  }
}
