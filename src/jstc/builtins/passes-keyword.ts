import { keywords } from './keywords.js'

/** The verdict of one built-in keyword, such as `'string'` or `'Record'`. It parses nothing and builds no type. */
export const passesKeyword = (value: unknown, keyword: string): boolean => keywords.get(keyword)?.test(value) === true
