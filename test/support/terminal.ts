import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, onTestFinished } from 'vitest'
import { exec, folderWith } from './consumer.js'

/** How long to wait for a terminal to show something. Only a test that fails waits so long. */
export const PATIENCE_MS = 90_000

/** Starts a line of bash in a real terminal, in a folder that holds `files`. In it, `app` runs `main.js`. */
export function terminal(files, line, node = process.execPath) {
  const script = `app() { "${node}" main.js "$@"; }\nuntil [ -e recording ]; do sleep 0.02; done\n${line}\nsleep 1000`
  const cwd = folderWith({ ...files, 'session.sh': script })
  const tmux = (...words) => exec('tmux', ['-S', 'sock', '-f', '/dev/null', ...words], { cwd }).stdout
  tmux('new', '-d', '-x', '120', '-y', '50', 'bash --norc session.sh')
  onTestFinished(() => {
    tmux('kill-server')
  })
  tmux('pipe-pane', `touch '${cwd}/recording'; cat >'${cwd}/recording'`)
  const screen = () => tmux('capture-pane', '-p').trimEnd()
  const sees = (text) => expect.poll(screen, { timeout: PATIENCE_MS, interval: 30 }).toContain(text)
  return {
    screen,
    sees,
    /** Closes the terminal, as a user closes its window. */
    close: () => tmux('kill-server'),
    read: (file) => readFileSync(join(cwd, file), 'utf8'),
    /** Presses keys, by tmux's names for them, once the screen shows `text`. */
    async at(text, ...keys) {
      await sees(text)
      tmux('send-keys', ...keys)
    },
    /** Pastes `text`, as a terminal does, once the screen shows `prompt`. */
    async paste(prompt, text) {
      await sees(prompt)
      writeFileSync(join(cwd, 'clipboard'), text)
      tmux('load-buffer', join(cwd, 'clipboard'))
      tmux('paste-buffer')
    },
    /** Every byte that was sent to the screen, also what has been erased since, once that includes `text`. */
    async bytesUpTo(text) {
      const bytes = () => readFileSync(join(cwd, 'recording'), 'utf8')
      await expect.poll(bytes, { timeout: PATIENCE_MS }).toContain(text)
      return bytes()
    },
  }
}
