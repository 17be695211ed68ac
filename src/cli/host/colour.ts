import type { Environment, OutputStream } from './process.js'

/** Whether text for this stream should be coloured. The variables mean what they do to Node, but `NO_COLOR` always wins. */
export function hasColour(stream: OutputStream, env: Environment): boolean {
  if (env.NO_COLOR) return false
  if (env.FORCE_COLOR !== undefined) return ['', '1', '2', '3', 'true'].includes(env.FORCE_COLOR)
  return !!stream.isTTY && !env.NODE_DISABLE_COLORS && env.TERM !== 'dumb'
}
