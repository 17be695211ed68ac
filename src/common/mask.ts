/** From this length on, a text is masked inside longer words too. A shorter one would be found in every sentence. */
const TELLING_LENGTH = 4

/** A message with `***` for each of `texts`, in any case, and also where it is trimmed or escaped for JSON or a URL. */
export function maskTexts(message: string, texts: readonly string[]): string {
  const forms = texts.flatMap((text) => [
    text.trim(),
    JSON.stringify(text).slice(1, -1),
    encodeURIComponent(text.toWellFormed()),
  ])
  // The longest first, since one may be a part of another.
  const lower = message.toLowerCase()
  const present = forms.filter((form) => form && lower.includes(form.toLowerCase())).sort((a, b) => b.length - a.length)
  return present.reduce((masked, form) => {
    // A long pattern is refused by the engine.
    if (form.length > 1000) return masked.replaceAll(form, '***')
    const pattern = form.replace(/\W/g, '\\$&')
    return masked.replace(new RegExp(form.length < TELLING_LENGTH ? `(?<!\\w)${pattern}(?!\\w)` : pattern, 'gi'), '***')
  }, message)
}
