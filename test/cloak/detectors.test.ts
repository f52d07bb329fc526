import { cloak, createCloak, Detector, redact } from 'dunder/cloak'
import { describe, expect, it } from 'vitest'

// Every value is made up, or is one that its issuer publishes for tests and examples.
const marked = (text, detectors = Detector.all()) => redact(text, { detectors })

describe('e-mail addresses', () => {
  it.each([
    ['Write to ada@example.com.', 'Write to [EMAIL].'],
    ['<Ada.King+news@mail.example.co.uk>', '<[EMAIL]>'],
    ["email='sean.o'brien@example.org'", "email='[EMAIL]'"],
    ['mailto:ada@example.com?subject=Hi', 'mailto:[EMAIL]?subject=Hi'],
    ['/users/ada@example.com/orders?cc=bo@example.net', '/users/[EMAIL]/orders?cc=[EMAIL]'],
    ['ada@example.com,bo@example.com;cy@example.com', '[EMAIL],[EMAIL];[EMAIL]'],
    ['Grüße an jörg.müller@bücher.example!', 'Grüße an [EMAIL]!'],
    ['Пишите на иван@пример.испытание, спасибо', 'Пишите на [EMAIL], спасибо'],
    ['请联系ada@example.com谢谢', '请联系[EMAIL]谢谢'],
    ['邮箱：用户@例子.测试。', '邮箱：[EMAIL]。'],
    ['メールはａｄａ＠ｅｘａｍｐｌｅ．ｃｏｍまで', 'メールは[EMAIL]まで'],
    ['ada@example.xn--zckzah', '[EMAIL]'],
    ['{"to":"Ada\\nada@example.com"}', '{"to":"Ada\\n[EMAIL]"}'],
    ['2025550143@sms.example.com', '[EMAIL]'],
  ])('finds them in %s', (text, expected) => expect(marked(text)).toBe(expected))
})

describe('phone numbers', () => {
  it.each([
    '(202) 555-0143',
    '202-555-0143',
    '202.555.0143',
    '202 555 0143',
    '2025550143',
    '1-800-555-0199',
    '1 (202) 555-0143',
    '+1 202 555 0143',
    '+12025550143',
    '(555) 123-4567',
    '011 44 20 7946 0018',
    '+44 (0)20 7946 0018',
    '(+44) 20 7946 0018',
    '+44 7700 900123',
    '+33 1 99 00 12 34',
    '+49 30 23125 123',
    '+61 491 570 006',
    '202\u2011555\u20110143',
    '202\u2013555\u20130143',
    '+33\u202f1\u202f99\u202f00\u202f12\u202f34',
    '(202)\u00a0555\u22120143',
    '＋１ ２０２ ５５５ ０１４３',
    '+١ ٢٠٢ ٥٥٥ ٠١٤٣',
    '२०२-५५५-०१४३',
  ])('finds %s', (number) => {
    expect(marked(`Try ${number}, any day.`)).toBe('Try [PHONE], any day.')
  })

  it.each([
    ['202-555-0143 202-555-0144', '[PHONE] [PHONE]'],
    ['202 555 0143 202 555 0144', '[PHONE] [PHONE]'],
    ['202-555-0143/202-555-0144', '[PHONE]/[PHONE]'],
    ['2026-03-14 10:30 202 555 0143 24 hours', '2026-03-14 10:30 [PHONE] 24 hours'],
    ['Ada (202-555-0143) rang', 'Ada ([PHONE]) rang'],
    ['Ada (+1 202 555 0143) rang', 'Ada ([PHONE]) rang'],
    ['Ada ((202) 555-0143) rang', 'Ada ([PHONE]) rang'],
    ['202-555-0143 (9 to 5)', '[PHONE] (9 to 5)'],
    ['202-555-0143x12 or 202-555-0143 ext. 12', '[PHONE]x12 or [PHONE] ext. 12'],
    ['Call me at 555-123-4567', 'Call me at [PHONE]'],
    ['Place an order at 202-555-0143', 'Place an order at [PHONE]'],
    ['Thanks for your time. 202-555-0143', 'Thanks for your time. [PHONE]'],
    ['Re: my order\n202-555-0143', 'Re: my order\n[PHONE]'],
    ['Phone #2025550143', 'Phone #[PHONE]'],
    ['About my order: (202) 555-0143', 'About my order: [PHONE]'],
    ['7,Ada,2025550143,open', '7,Ada,[PHONE],open'],
    ['电话+12025550143谢谢', '电话[PHONE]谢谢'],
  ])('finds their ends in %s', (text, expected) => expect(marked(text)).toBe(expected))

  it.each([
    ['GB', '020 7946 0018'],
    ['GB', '(0161) 496 0123'],
    ['FR', '01.99.00.12.34'],
    ['DE', '030/23125 123'],
    ['AU', '0491 570 006'],
    ['JP', '０３ー１２３４ー５６７８'],
    ['IN', '81234 56789'],
    ['CN', '131 2345 6789'],
  ])('finds the %s number %s when given that region', (region, number) => {
    expect(marked(`→ ${number}.`, Detector.phone(region))).toBe('→ [PHONE].')
  })

  it('leaves national numbers of other regions alone, unless each has a detector', () => {
    const text = '020 7946 0018 or 202-555-0143'
    expect(marked(text, Detector.phone('US'))).toBe('020 7946 0018 or [PHONE]')
    expect(marked(text, [Detector.phone('US'), Detector.phone('GB')])).toBe('[PHONE] or [PHONE]')
  })

  it('refuses a region it does not know', () => {
    expect(() => Detector.phone('UK')).toThrow('"UK" is not a region code')
  })
})

describe('Social Security numbers', () => {
  it.each([
    ['078-05-1120', '[SSN]'],
    ['078 05 1120 and 987-65-4321', '[SSN] and [SSN]'],
    ['078\u201305\u20131120', '[SSN]'],
    ['SSN: 078051120', 'SSN: [SSN]'],
    ['SSN-078-05-1120', 'SSN-[SSN]'],
    ['my social security number is 078051120.', 'my social security number is [SSN].'],
    ['{"customerSsn":"078051120"}', '{"customerSsn":"[SSN]"}'],
  ])('finds them in %s', (text, expected) => expect(marked(text)).toBe(expected))

  it.each(['000-12-3456', '666-12-3456', '900-12-3456', '078-00-1120', '078-05-0000', '078051120'])(
    'leaves %s alone',
    (text) => expect(marked(text)).toBe(text),
  )
})

describe('cards', () => {
  it.each([
    '4242424242424242',
    '4111 1111 1111 1111',
    '4222222222222',
    '5555-5555-5555-4444',
    '2223 0031 2200 3222',
    '3782 822463 10005',
    '3056 930902 5904',
    '6011 1111 1111 1117',
    '3566 0020 2036 0505',
    '6205 5000 0000 0000 004',
    '4111 - 1111 - 1111 - 1111',
    '4111\u20091111\u20091111\u20091111',
    '4111\u200b1111\u200b1111\u200b1111',
    '４１１１　１１１１　１１１１　１１１１',
  ])('finds %s', (number) => expect(marked(`卡号${number}。`)).toBe('卡号[CARD]。'))

  it.each([
    ['4111 1111 1111 1111 12/29 123', '[CARD] 12/29 123'],
    ['in 2026 4111 1111 1111 1111', 'in 2026 [CARD]'],
    ['4111111111111111 5555555555554444', '[CARD] [CARD]'],
    ['4111111111111111-visa', '[CARD]-visa'],
    ['4111111111111111-declined', '[CARD]-declined'],
  ])('finds their ends in %s', (text, expected) => expect(marked(text)).toBe(expected))

  it.each([
    ['a wrong check digit', '4111 1111 1111 1112'],
    ['no issuer', '1234 5678 1234 5670'],
    ['a length its issuer does not use', '3782822463100003'],
    ['more digits around it', '94111111111111111 41111111111111110000'],
    ['letters around it', 'tok_4111111111111111 4111111111111111f'],
    ['a decimal point before it', '0.4111111111111111'],
  ])('leaves a number with %s alone', (_, text) => expect(marked(text)).toBe(text))
})

describe('IBANs', () => {
  it.each([
    'GB82 WEST 1234 5698 7654 32',
    'DE89370400440532013000',
    'de89 3704 0044 0532 0130 00',
    'FR14\u00a02004\u00a01010\u00a00505\u00a00001\u00a03M02\u00a0606',
    'NL91ABNA0417164300',
    'NO93 8601 1117 947',
    'BE68 5390 0754 7034',
    'CH93 0076 2011 6238 5295 7',
    'ES91 2100 0418 4502 0005 1332',
    'MT84 MALT 0110 0001 2345 MTLC AST0 01S',
  ])('finds %s and not the words after it', (account) => {
    expect(marked(`Pay ${account} BY 12 May`)).toBe('Pay [IBAN] BY 12 May')
  })

  it.each(['DE88370400440532013000', 'DE893704004405320130001', 'ZZ89370400440532013000'])(
    'leaves %s alone',
    (text) => expect(marked(text)).toBe(text),
  )
})

describe('IP addresses', () => {
  it.each([
    ['from 203.0.113.7.', 'from [IP].'],
    ['http://192.0.2.10:8080/a', 'http://[IP]:8080/a'],
    ['198.51.100.0/24 192.0.2.1-192.0.2.9', '[IP]/24 [IP]-[IP]'],
    ['[2001:db8::1]:443', '[[IP]]:443'],
    ['ip:2001:DB8:0:0:8:800:200C:417A', 'ip:[IP]'],
    ['peer 2001:db8::7: refused', 'peer [IP]: refused'],
    ['::ffff:192.0.2.1 and ::1', '[IP] and [IP]'],
  ])('finds them in %s', (text, expected) => expect(marked(text)).toBe(expected))
})

describe.each(['US', 'GB', 'DE'])('text with nothing sensitive, in the region %s', (region) => {
  it.each([
    'Order #123456789012 has shipped',
    'Order 2025550143, invoice no. 2025550144, ticket #2025550145, ORD-2025550146',
    '{"orderId":"2025550143","created_at":2025550143}',
    'Order 112-2025550-1430012, tracking 1Z999AA10123456784, serial 202-555-0143',
    '2026-03-14T09:26:53.589+01:00 2026-03-14 09:26:53 14/03/2026 03.04.2026 20260314092653',
    '[03/Apr/2026:09:26:53 +0000] 1773480413 1773480413589 1773480413.589',
    '550e8400-e29b-41d4-a716-446655440000 41111111-1111-1111-2025-550143000000',
    'v1.2.3 10.15.7 v10.0.0.1 version 1.2.3.4 10.0.19045.3803 1.2.3.4.5 2.0.0-rc.1+20260314',
    'Mozilla/5.0 AppleWebKit/537.36 Chrome/120.0.0.0 Safari/537.36',
    '$2,025,550,143.00 €2025550143 202.5550143 +38.8976763, -77.0365298 +12 345 678,00',
    'ISBN 978-0-306-40615-7, ZIP 20500-0003, 999.1.1.1',
    '@ada, hono@5.0.3, @scope/name@latest, logo@2x.png, render@main.js:10:3, 3 @ 4.50',
    'std::vector Face::add items[1::2] a :: b 10:30:00 00:1a:2b:3c:4d:5e',
    '43:51:43:a1:b5:fc:8b:b7:0a:3a:a9:b1:0f:66:73:a8',
    'de89d4c0f1a2b3c4d5e6f708192a3b4c commit 2025550143abcdef',
    '12 7 202 555 1430 88 301 200 4000',
  ])('stays as it is: %s', (text) => expect(marked(text, Detector.all(region))).toBe(text))
})

describe('realistic text', () => {
  it('cleans a support message', () => {
    const message = `From: Mara Lind <mara.lind@example.com>
Date: Sat, 14 Mar 2026 09:26:53 +0100
Subject: Charged twice for order #4820017733

You took $1,249.00 twice on 03/12/2026 from 5555 5555 5555 4444 (exp 04/29), app version 4.12.0.
Please refund DE89 3704 0044 0532 0130 00. I'm on (202) 555–0143 until 17:30, then +44 20 7946 0018.`
    expect(marked(message)).toBe(`From: Mara Lind <[EMAIL]>
Date: Sat, 14 Mar 2026 09:26:53 +0100
Subject: Charged twice for order #4820017733

You took $1,249.00 twice on 03/12/2026 from [CARD] (exp 04/29), app version 4.12.0.
Please refund [IBAN]. I'm on [PHONE] until 17:30, then [PHONE].`)
  })

  it('cleans an access log', () => {
    const tail = 'HTTP/1.1" 200 5120 "-" "curl/8.5.0" 0.043'
    expect(
      marked(`203.0.113.7 - - [14/Mar/2026:09:26:53 +0000] "GET /?to=bo%40example.com ${tail}`),
    ).toBe(`[IP] - - [14/Mar/2026:09:26:53 +0000] "GET /?to=[EMAIL] ${tail}`)
  })
})

describe('custom detectors', () => {
  it('finds a pattern, whatever its flags', () => {
    for (const expression of [/\bEMP-\d{5}\b/, /\bEMP-\d{5}\b/g, /\bemp-\d{5}\b/iy]) {
      const badge = Detector.pattern(expression, 'badge')
      expect(marked('EMP-00417, EMP-1, EMP-90210', badge)).toBe('[BADGE], EMP-1, [BADGE]')
    }
  })

  it('cloaks only the group named value, and ignores empty matches', () => {
    expect(marked('Bearer abc', Detector.pattern(/Bearer (?<value>\S+)/, 'jwt'))).toBe(
      'Bearer [JWT]',
    )
    expect(marked('axxb', Detector.pattern(/x*/, 'x'))).toBe('a[X]b')
  })

  it('finds whole words and phrases in any case', () => {
    const names = Detector.words(['owl', 'Owl Creek', 'c++', 'über', '青鸟'], 'code-name')
    expect(marked('OWL, bowl, owls, owl\ncreek, C++, Über, darüber, 项目青鸟启动', names)).toBe(
      '[CODE_NAME], bowl, owls, [CODE_NAME], [CODE_NAME], [CODE_NAME], darüber, 项目[CODE_NAME]启动',
    )
    expect(marked('owl', Detector.words([], 'none'))).toBe('owl')
  })

  it('takes every occurrence of what a function returns, or only the one it places', () => {
    const tokens = Detector.using((text) =>
      (text.match(/TOKEN_\w+/g) ?? []).map((match) => ({ match, type: 'api_token' })),
    )
    expect(marked('TOKEN_a TOKEN_b TOKEN_a', tokens)).toBe('[API_TOKEN] [API_TOKEN] [API_TOKEN]')
    const second = { detect: () => [{ type: 'name', match: 'Bo', start: 3 }] }
    expect(marked('Bo Bo', second)).toBe('Bo [NAME]')
  })

  it('fails rather than leave in the clear a match that it cannot place', async () => {
    const lost = Detector.using(() => [{ type: 'name', match: 'ada' }])
    await expect(cloak('Ada', lost)).rejects.toThrow('"name" detector gave a match that is not at')
    await expect(
      cloak(
        'Ada',
        Detector.using(async () => []),
      ),
    ).rejects.toThrow('not a promise')
  })

  it('refuses mistakes at once', () => {
    expect(() => Detector.pattern('x', 'x')).toThrow('takes a RegExp')
    expect(() => Detector.pattern(/x/, 'a'.repeat(32))).not.toThrow()
    expect(() => Detector.pattern(/x/, 'a'.repeat(33))).toThrow('1 to 32 letters')
    expect(() => Detector.words(['a', ' '], 'x')).toThrow('none of them blank')
    expect(() => createCloak({ detectors: [Detector.email] })).toThrow('Expected detectors')
  })
})

describe('overlaps', () => {
  const [short, long, same] = [/abc/, /cdef/, /abc/].map((one, at) =>
    Detector.pattern(one, `t${at}`),
  )

  it('become one span with the type of the longest, in any order', () => {
    expect(marked('-abcdef-', [short, long])).toBe('-[T1]-')
    expect(marked('-abcdef-', [long, short])).toBe('-[T1]-')
  })

  it('go to the detector listed first when they are the same', () => {
    expect(marked('abcabc', [same, short])).toBe('[T2][T2]')
  })
})
