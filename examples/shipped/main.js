// A tool to ship as one file: `node build.js` bundles it, and bin.cjs starts the bundle.
import { command, optionsOf, run } from '@x/lib/cli'
import { withDefault } from '@x/lib/jstc'

const serve = command({
  name: 'serve',
  options: optionsOf({ port: withDefault('integer(1..65535)', 3000) }),
  handler: ({ port }) => console.log(`Serving on port ${port}`),
})

const deploy = command({ name: 'deploy', load: () => import('./deploy.js') })

// CommonJS has no top-level await, and `run` needs none: it sets the exit code itself.
run([serve, deploy], { name: 'site', envPrefix: 'SITE', config: { files: ['site.json'] }, completion: true })
