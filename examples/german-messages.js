// Every built-in issue in German. Copy this file, and give its function to a checker:
//
//   const checker = new JSTypeChecker('boundary', { message: inGerman })
//   const SignUp = parserOf({ name: 'string(2..)' }, { checker })
//
// It reads only an issue's code and details, never its English. Messages that you wrote yourself stay as they are.

/** What each keyword and format asks for. Add your own handlers and classes here. */
const NOUNS = {
  string: 'ein Text',
  number: 'eine Zahl',
  finite: 'eine endliche Zahl',
  integer: 'eine ganze Zahl',
  bigint: 'eine große ganze Zahl',
  boolean: 'ein Wahrheitswert',
  symbol: 'ein Symbolwert',
  function: 'eine Funktion',
  undefined: 'kein Wert',
  never: 'kein Wert',
  object: 'ein Objekt',
  plainObject: 'ein einfaches Objekt',
  Record: 'ein Objekt',
  array: 'eine Liste',
  Array: 'eine Liste',
  Set: 'eine Menge',
  Map: 'eine Zuordnung',
  Date: 'ein Datum',
  RegExp: 'ein regulärer Ausdruck',
  Error: 'ein Fehlerobjekt',
  Promise: 'ein asynchrones Ergebnis',
  Uint8Array: 'eine Bytefolge',
  email: 'eine E-Mail-Adresse',
  webEmail: 'eine E-Mail-Adresse',
  uuid: 'eine UUID',
  uri: 'ein URI',
  url: 'eine URL',
  httpUrl: 'eine Webadresse',
  hostname: 'ein Rechnername',
  ipv4: 'eine IPv4-Adresse',
  ipv6: 'eine IPv6-Adresse',
  isoDate: 'ein Datum wie 2031-05-10',
  isoTime: 'eine Uhrzeit mit Zeitzone',
  isoDateTime: 'ein Zeitpunkt mit Zeitzone',
  isoLocalTime: 'eine Uhrzeit wie 14:30',
  isoLocalDateTime: 'ein Datum mit Uhrzeit',
  isoDuration: 'eine Dauer nach ISO 8601',
  base64: 'ein Base64-Text',
}

const SENTENCES = {
  missing_key: 'Diese Angabe fehlt.',
  unknown_key: 'Diese Angabe ist hier nicht vorgesehen.',
  invalid_key: 'Ein Schlüssel ist ungültig.',
  too_deep: 'Die Daten sind zu tief verschachtelt.',
  threw: 'Der Wert ließ sich nicht verarbeiten.',
  invalid_definition: 'Die Prüfung selbst ist fehlerhaft.',
}

const numbers = new Intl.NumberFormat('de', { maximumFractionDigits: 20 })
const alternatives = new Intl.ListFormat('de', { type: 'disjunction' })

function spell(choice) {
  if (typeof choice === 'string') return `„${choice}“`
  if (typeof choice === 'boolean') return choice ? 'ja' : 'nein'
  return choice === null ? 'leer' : numbers.format(choice)
}

function outOfRange(comparison, limit, unit) {
  const amount = `${comparison} ${numbers.format(limit)}`
  if (unit === 'characters') return `Der Text muss ${amount} Zeichen lang sein.`
  if (unit === 'items') return `Die Anzahl der Einträge muss ${amount} sein.`
  return `Die Zahl muss ${amount} sein.`
}

export function inGerman({ code }, { min, max, excludesMin, excludesMax, unit, choices, name }) {
  if (code === 'too_small') return outOfRange(excludesMin ? 'mehr als' : 'mindestens', min, unit)
  if (code === 'too_big') return outOfRange(excludesMax ? 'weniger als' : 'höchstens', max, unit)
  if (Object.hasOwn(SENTENCES, code)) return SENTENCES[code]
  if (choices) return `Erlaubt ist nur ${alternatives.format(choices.map(spell))}.`
  return name && Object.hasOwn(NOUNS, name) ? `Erwartet wird ${NOUNS[name]}.` : 'Der Wert ist ungültig.'
}
