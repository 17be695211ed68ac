import { command, positional } from '@x/lib/cli'

export default command({
  name: 'deploy',
  options: { target: positional().required() },
  handler: ({ target }) => console.log(`Deploying to ${target}`),
})
