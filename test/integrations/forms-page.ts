import { act, fireEvent } from '@testing-library/react'

// What someone does with the form on the page.

export const control = (name, value = undefined) =>
  document.querySelector(`[name="${name}"]${value ? `[value="${value}"]` : ''}`)

/** Does something, and lets the validation that it starts come to an end. */
function settle(action) {
  return act(async () => {
    action()
    for (let turn = 0; turn < 5; turn++) await new Promise((resolve) => setTimeout(resolve))
  })
}

export const click = (element) => settle(() => fireEvent.click(element))

export async function type(values) {
  for (const [name, value] of Object.entries(values))
    await settle(() => fireEvent.change(control(name), { target: { value } }))
}

/** Submits the form, and gives the messages that it then shows. */
export async function submit() {
  await settle(() => fireEvent.submit(document.querySelector('form')))
  const shown = [...document.querySelectorAll('output')].filter(({ textContent }) => textContent)
  return Object.fromEntries(shown.map(({ id, textContent }) => [id, textContent]))
}
