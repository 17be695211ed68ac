/** Text with each control character spelled out, so that it cannot steer a terminal or forge a line. */
export const escapeControls = (text: string): string =>
  text.replace(
    /[^ -~\xa0-\u2027\u202f-\u2065\u206a-\uffff]/g,
    (control) => `\\u${control.charCodeAt(0).toString(16).padStart(4, '0')}`,
  )

/** Someone else's text, made short and safe for a message. */
export const quote = (text: string): string => `'${escapeControls(text.length > 60 ? `${text.slice(0, 60)}…` : text)}'`
