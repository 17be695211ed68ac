import { createInterface, emitKeypressEvents, type Key } from 'node:readline'
import { type Readable, Writable } from 'node:stream'
import { clustersOf, displayWidth } from '../../help/width.js'

// The two ways in which keys become lines. Each has the terminal in raw mode until it is closed.

export interface LineEditor {
  /** Shows a prompt, and what has been typed of the line so far. */
  show(prompt: string): void
  /** Forgets what has been typed of the line so far. */
  clear(): void
  close(): void
}

/** Whom an editor works for. */
export interface EditorClient {
  echo(text: string): void
  columns(): number
  onLine(line: string): void
  onInterrupt(): void
  onEnd(): void
  /** The process has come back to the foreground. */
  onResume(): void
}

/** Node's own editor, with its cursor keys and job control. */
export function fullEditor(input: Readable, client: EditorClient): LineEditor {
  const output = new Writable({
    decodeStrings: false,
    write(chunk, _, done): void {
      client.echo(chunk)
      done()
    },
  })
  Object.defineProperty(output, 'columns', { get: client.columns })
  const reader = createInterface({ input, output, terminal: true, historySize: 0 })
    .on('line', client.onLine)
    .on('SIGINT', client.onInterrupt)
    .on('close', client.onEnd)
    .on('error', client.onEnd)
    .on('SIGCONT', () => {
      reader.resume()
      client.onResume()
    })
  return {
    show(prompt): void {
      reader.setPrompt(prompt)
      reader.prompt(true)
    },
    clear(): void {
      Object.assign(reader, { line: '', cursor: 0 })
    },
    close: () => reader.close(),
  }
}

/** For a terminal that cannot move its cursor, where Node's editor would store Backspace in the line. */
export function plainEditor(
  input: Readable & { setRawMode?(isRaw: boolean): unknown },
  client: EditorClient,
): LineEditor {
  let line = ''
  let followsReturn = false

  function eraseDownTo(kept: string): void {
    client.echo('\b \b'.repeat(displayWidth(line.slice(kept.length))))
    line = kept
  }

  function endLine(): void {
    const finished = line
    line = ''
    client.echo('\r\n')
    client.onLine(finished)
  }

  function onKey(text: string | undefined, { name, ctrl }: Key): void {
    const key = ctrl ? `ctrl-${name}` : name
    if (key === 'return' || (key === 'enter' && !followsReturn)) endLine()
    else if (key === 'backspace') eraseDownTo(clustersOf(line).slice(0, -1).join(''))
    else if (key === 'ctrl-w') eraseDownTo(line.slice(0, line.trimEnd().lastIndexOf(' ') + 1))
    else if (key === 'ctrl-u') eraseDownTo('')
    else if (key === 'ctrl-c') client.onInterrupt()
    else if (key === 'ctrl-d' && line === '') client.onEnd()
    else if (text && (key === 'tab' || !/\p{Cc}/u.test(text))) {
      line += text
      client.echo(text)
    }
    followsReturn = key === 'return'
  }

  emitKeypressEvents(input)
  input.setRawMode?.(true)
  input.on('keypress', onKey).on('end', client.onEnd).on('error', client.onEnd).resume()
  return {
    show: (prompt) => client.echo(prompt + line),
    clear(): void {
      line = ''
    },
    close(): void {
      input.off('keypress', onKey).pause()
      input.setRawMode?.(false)
      input.off('end', client.onEnd).off('error', client.onEnd)
    },
  }
}
