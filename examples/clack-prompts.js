// Questions with arrow keys and colours, for the `ask` setting: `run(app, { ask })`. It needs `@clack/prompts`.

/** Why the last answer was refused, the question itself, and where to show them, as stdout may be a pipe. */
function common({ message, problem }, { log }) {
  const output = process.stderr
  if (problem) log.error(problem, { output })
  return { message, output }
}

const optionsOf = (choices) => choices.map((value) => ({ value, label: `${value}` }))

function put(question, clack) {
  const { kind, choices, defaultValue } = question
  const settings = common(question, clack)
  if (kind === 'secret') return clack.password(settings)
  if (kind === 'confirm') return clack.confirm({ ...settings, initialValue: defaultValue === true })
  if (kind === 'select') return clack.select({ ...settings, options: optionsOf(choices), initialValue: defaultValue })
  if (kind === 'multiselect') {
    return clack.multiselect({ ...settings, options: optionsOf(choices), initialValues: defaultValue, required: false })
  }
  const placeholder = typeof defaultValue === 'object' ? JSON.stringify(defaultValue) : defaultValue?.toString()
  return clack.text({ ...settings, placeholder })
}

/** Puts one question. An empty text takes the default, and `undefined` ends the run as Ctrl-C does. */
export async function ask(question) {
  // Loaded here, so that a run without questions does not pay for it.
  const clack = await import('@clack/prompts')
  const answer = await put(question, clack)
  return clack.isCancel(answer) ? undefined : (answer ?? '')
}
