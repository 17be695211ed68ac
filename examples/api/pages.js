// The pages of the loan form. It needs no script: the server answers with the form again, and the messages in it.

const ROWS = [0, 1, 2]

const escaped = (text) => `${text}`.replace(/[&<>"]/g, (sign) => `&#${sign.charCodeAt(0)};`)

const page = (title, body) => `<!doctype html>
<html lang="en">
<title>${title}</title>
<style>
  body { font-family: sans-serif; max-width: 48rem; margin: 2rem auto }
  label { display: inline-block; width: 6rem }
  strong { color: #b00020; margin-left: 0.5rem }
</style>
<h1>${title}</h1>
${body}`

/** `sent` is what was entered, and the second argument what `flattenIssues` made of its issues. */
export function loanForm(sent = new URLSearchParams(), { form, fields } = { form: [], fields: {} }) {
  const marks = (name) =>
    `name="${name}"${fields[name] ? ` aria-invalid="true" aria-describedby="${name}-message"` : ''}`
  const message = (name) =>
    fields[name] ? `<strong id="${name}-message">${escaped(fields[name].join(' '))}</strong>` : ''
  const input = (name, label, type) => `<p>
    <label for="${name}">${label}</label>
    <input id="${name}" ${marks(name)} type="${type}" value="${escaped(sent.get(name) ?? '')}">${message(name)}
  </p>`
  const rows = ROWS.map(
    (row) => input(`books.${row}.title`, 'Title', 'text') + input(`books.${row}.copies`, 'Copies', 'number'),
  )
  return page(
    'Lend books',
    `<form method="post" action="/loans" novalidate>
      ${form.map((text) => `<p role="alert"><strong>${escaped(text)}</strong></p>`).join('')}
      ${input('borrower.email', 'Borrower', 'email')}
      <p>
        <label for="borrower.remind">Remind</label>
        <input id="borrower.remind" name="borrower.remind" type="checkbox"${sent.has('borrower.remind') ? ' checked' : ''}>
      </p>
      ${input('from', 'From', 'date')}
      ${input('until', 'Until', 'date')}
      <fieldset ${marks('books')}><legend>Books</legend>${message('books')}${rows.join('<hr>')}</fieldset>
      <p><button>Lend</button></p>
    </form>`,
  )
}

export const loanReceipt = ({ borrower, until, books }) =>
  page(
    'Books lent',
    `<p>${escaped(borrower.email)} has these until ${until}, and gets ${borrower.remind ? 'a' : 'no'} reminder:</p>
    <ul>${books.map(({ title, copies }) => `<li>${copies} × ${escaped(title)}</li>`).join('')}</ul>`,
  )
