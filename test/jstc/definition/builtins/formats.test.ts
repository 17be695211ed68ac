import { isIPv4, isIPv6 } from 'node:net'
import { JSTC } from '@x/lib/jstc'
import fc from 'fast-check'
import { expect, it } from 'vitest'
import { holds } from '../../../support/fuzz.js'

const label = (length) => 'x'.repeat(length)

const cases = {
  email: [
    [
      'kim+tag@mail.example',
      'k@localhost',
      '"k \\" m"@mail.example',
      'k@[10.0.0.1]',
      'k@[IPv6:fe80::1]',
      `${label(64)}@a`,
    ],
    [
      'kim',
      'kim@',
      'k..m@a',
      'k.@a',
      'k m@a',
      'k@a_b',
      'k@[10.0.0.256]',
      'k@[IPv6:x]',
      'k@a\n',
      'ké@a',
      `${label(65)}@a`,
    ],
  ],
  uuid: [
    ['0F8FAD5B-d9cb-469f-a165-70867728950e'],
    ['0f8fad5bd9cb469fa16570867728950e', '0f8fad5b-d9cb-469f-a165-70867728950g'],
  ],
  uri: [
    ['a:', 'https://u:p@[::1]:8/a%2F?q=/?#f', 'file:///tmp', 'urn:a:b', 'x://[v1.a]'],
    ['/a', '//a', 'a b:c', 'x://a:b', 'x:%2', 'x://[1]', 'x:é', 'x:a#b#c', 'x://a@b@c'],
  ],
  url: [
    ['https://münchen.example/a b', 'mailto:k'],
    ['example.com', 'http://', 'http://a b'],
  ],
  hostname: [
    ['a', '9-a.example', `${label(63)}.a`, `${'a.'.repeat(126)}a`],
    ['', 'a.', '-a', 'a-', 'a..b', label(64), `${'a.'.repeat(126)}aa`, '\u212a'],
  ],
  ipv4: [
    ['1.2.3.4', '255.0.199.249'],
    ['1.2.3', '1.2.3.04', '1.2.3.256'],
  ],
  ipv6: [
    ['::', 'a::', '1:2:3:4:5:6:7::', '1:2:3:4:5:6:1.2.3.4'],
    [':::', '1::2::3', '1:2:3:4::5:6:7:8', '::1%eth0'],
  ],
  isoDate: [
    ['2000-02-29', '2031-08-31', '2031-12-31'],
    ['1900-02-29', '2031-09-31', '2031-1-01', '2031-04-31'],
  ],
  isoTime: [
    ['00:00:00Z', '23:59:60.5z', '00:59:60+01:00', '18:59:60-05:00'],
    ['10:00:00', '10:00Z', '10:59:60Z', '24:00:00Z'],
  ],
  isoDateTime: [['2031-03-01t10:00:00.123+05:30'], ['2031-03-01 10:00:00Z', '2031-02-29T10:00:00Z', '2031-03-01']],
  isoLocalTime: [
    ['10:00', '23:59:59', '00:00:00.250'],
    ['10:00Z', '10:00:00+01:00', '24:00', '10:00.5', '1:00', '10:00:60'],
  ],
  isoLocalDateTime: [
    ['2031-03-01T10:00', '2032-02-29T10:00:30'],
    ['2031-03-01T10:00Z', '2031-02-29T10:00', '2031-03-01 10:00', '2031-03-01'],
  ],
  httpUrl: [
    ['http://localhost:80', 'HTTPS://u@a.example/é?q#f', 'http://[::1]'],
    [
      'ftp://a',
      'javascript:a',
      'http://',
      'http:a',
      'http:///a',
      'http://?q',
      ' http://a',
      'http://a/b c',
      'http://a\n',
      'http://a\\@b',
    ],
  ],
  webEmail: [
    ["o'neil+tag@mail.example", 'k@a.b.xn--p1ai'],
    [
      'k@localhost',
      '"k"@mail.example',
      'k@[10.0.0.1]',
      'k@10.0.0.10',
      'k@mail.e',
      'k..m@mail.example',
      'k@mail.example.',
    ],
  ],
  base64: [
    ['', 'AA==', 'AAA=', 'aZ0+/AAA', 'A'.repeat(2 ** 25)],
    ['A', 'AA', 'A===', 'AA=A', 'AA-_', 'AAAA\n', '===='],
  ],
  isoDuration: [
    ['P3W', 'P1Y1M', 'PT5M', 'P2DT1H1M'],
    ['P', 'P1DT', 'P1H', 'P1Y1D', 'P1W1D', 'PT1.5S'],
  ],
}

it.each(Object.entries(cases))('%s', (format, [valid, invalid]) => {
  expect(valid.filter((text) => !JSTC.is(text, format))).toEqual([])
  expect([...invalid, 1, [valid[0]]].filter((text) => JSTC.is(text, format))).toEqual([])
})

it('agrees with node:net on addresses', () => {
  const parts = fc.array(
    fc.constantFrom('1', 'ff', '0', '00', '256', 'abcde', ':', ':', '::', '.', '1.2.3.4', '1:2:3:'),
    { maxLength: 9 },
  )
  holds(
    5000,
    fc.property(
      parts.map((found) => found.join('')),
      (text) => JSTC.is(text, 'ipv4') === isIPv4(text) && JSTC.is(text, 'ipv6') === isIPv6(text),
    ),
  )
})

it('agrees with Date on the days of 800 years', () => {
  const pad = (number, width = 2) => `${number}`.padStart(width, '0')
  for (let year = 0; year <= 800; year++) {
    for (let month = 1; month <= 12; month++) {
      const length = new Date(Date.UTC(2000 + year, month, 0)).getUTCDate()
      const verdicts = [length, length + 1].map((day) => JSTC.is(`${pad(year, 4)}-${pad(month)}-${day}`, 'isoDate'))
      if (`${verdicts}` !== 'true,false') expect.fail(`${year}-${month}`)
    }
  }
})

// With quadratic matching, these would outlast the test's time limit many times over.
it.each(Object.keys(cases))('%s answers for a near match of 1 MB', (format) => {
  const starts = ['', 'a:', 'a://', 'a://[', 'http://', 'P', 'PT1H', '"', 'a@', '10:00:00.', '2031-03-01T10:00:00.']
  for (const start of starts) {
    for (const unit of ['a', '1', 'a.', '1:', '%41', '/', '-']) {
      const text = `${start + unit.repeat(2 ** 20 / unit.length)}^ `
      expect(JSTC.is(text, format)).toBe(format === 'url' && URL.canParse(text))
    }
  }
})

it('refuses a URL whose host is over 4,096 characters, but no other long one', () => {
  const urls = (part) => [`http://${part}`, ` H\tTTPS:\\\\u@${part}/`, `http://${part}@a/${part}`, `data:,${part}`]
  expect(urls('é'.repeat(4096)).map((text) => JSTC.is(text, 'url'))).toEqual([true, true, true, true])
  expect(urls('é'.repeat(4097)).map((text) => JSTC.is(text, 'url'))).toEqual([false, false, true, true])
})

it.each([
  ['https://a.example,https://b.example', false],
  ['https://a.example%2Cb.example', false],
  ['https://a，b.example', false],
  ['https://url=a.example', false],
  ['https://a..example', false],
  ['https://a。。example', false],
  ['https://.example', false],
  ['https://a.example./', true],
  ['https://kim:a,b=c@a.example/a,b..c?d=e,f#g=h', true],
  ['http://localhost:80', true],
  ['http://[::1]:80', true],
  ['http://10.0.0.1', true],
  ['https://_a.b_c.example', true],
  ['https://köln.例え.jp', true],
])('httpUrl judges the host of %s', (text, passes) => {
  expect(JSTC.is(text, 'httpUrl')).toBe(passes)
})
