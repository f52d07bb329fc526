import { createCloak, jweEncryptor } from 'dunder/cloak'
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest'

const over = (values, options) =>
  createCloak({ detectors: [], store: { get: (key) => values[key], set() {} }, ...options })

beforeEach(() => void vi.setSystemTime('2026-03-14T09:30:00Z'))
afterEach(() => void vi.useRealTimers())

describe('a vault entry of version 1', () => {
  it('is read in the clear, from several parts', async () => {
    const { uncloak } = over({
      'cloak:["javuiaalc7z37cnqf3jp"]:0': String.raw`{"v":1,"parts":2,"encrypted":false,"data":"{\"id\":\"cloak:[\\\"javuiaalc7z37cnqf3jp\\\"]\",\"expires\":1773482400000,\"val"}`,
      'cloak:["javuiaalc7z37cnqf3jp"]:1': String.raw`{"v":1,"parts":2,"encrypted":false,"data":"ues\":[[\"{{EMAIL_javuiaalc7z37cnqf3jp_1}}\",\"ada@example.com\"]]}"}`,
    })
    expect(await uncloak('{{EMAIL_javuiaalc7z37cnqf3jp_1}}')).toBe('ada@example.com')
  })

  it('is read encrypted, in a scope', async () => {
    const { uncloak } = over(
      {
        'cloak:["acme","tikcng6pcd7ro7ksjnon"]:0':
          '{"v":1,"parts":1,"encrypted":true,"data":"eyJhbGciOiJkaXIiLCJlbmMiOiJBMjU2R0NNIn0..4cIvMnATUi5FMmWP.URWXNOo4njT81QQUX5JX_kNNKLjQ3gk4vz89cd-1KvR_HZQUydKT6nzaXloid9l0M7ewyi_jLYOHZWGTYbre_aJw57FobedTxAduTXqjntxereRVuHXQpdRBRZ1tke0w2_Sd-zkTMfsLFYJMDAlg5_VjrVOGU1Xl6zgVWx8LniJg74YWcPXVJlGra40.PLYwTmH3-UZxJY9GQZszmQ"}',
      },
      // This key was made for the sample and protects nothing else.
      { encryptor: jweEncryptor('nm4tCD7Ytx92VuYQ9Ecz2oyGQ-WPxDiWbXe-5x-fXDA') },
    ).scoped('acme')
    expect(await uncloak('{{EMAIL_tikcng6pcd7ro7ksjnon_1}}')).toBe('ada@example.com')
  })
})
