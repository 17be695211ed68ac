import { itWith } from '../../support/consumer.js'
import { program } from '../../support/program.js'
import { terminal } from '../../support/terminal.js'

const LONG = 'The quick brown fox jumps over the lazy dog, and then does it all again.'
const WRAPPED = 'The quick brown fox jumps over\nthe lazy dog, and then does it all\nagain.'

itWith('tmux')("wraps to a real terminal's width", async () => {
  const session = terminal({ 'main.js': program(`throw new Error('${LONG}')`) }, 'stty cols 40; app')
  await session.sees(`error: ${WRAPPED}`)
})
