// What the CLI may know of jstc besides its public API.
import { isoDate, isoDateTime } from './builtins/formats.js'

export { passesKeyword } from './builtins/passes-keyword.js'
export type { NoNames, Plain, Problems, WellFormed } from './inference/infer.js'
export type { Profile } from './inspect/profile.js'
export { isRegisteredFor, isType, profileOf } from './inspect/profile.js'

/** Whether text is an ISO date, or date and time with an offset. */
export const isIsoInstant = (text: string): boolean => isoDate(text) || isoDateTime(text)
