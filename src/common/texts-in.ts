/** By the tag, since a value may come from another realm. */
const builtinTagOf = (value: unknown): string => Object.prototype.toString.call(value).slice(8, -1)

/** The texts, numbers and URLs in a value at any depth, each as text. */
export function textsIn(root: unknown): string[] {
  const texts = new Set<string>()
  // A set visits what is added while it is being read, and each part once.
  const parts = new Set([root])
  for (const part of parts) {
    const tag = builtinTagOf(part)
    if (tag === 'String' || tag === 'Number' || tag === 'BigInt' || tag === 'URL') texts.add(`${part}`)
    else if (typeof part === 'object' && part !== null && !ArrayBuffer.isView(part)) {
      const inner = tag === 'Map' || tag === 'Set' ? (part as Set<unknown>).values() : Object.values(part)
      for (const each of inner) parts.add(each)
    }
  }
  return [...texts]
}
