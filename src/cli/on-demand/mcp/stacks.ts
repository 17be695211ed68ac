// Takes the stacks out of what a failed call printed. A program's own lines may look alike, as `  at config.yaml:12`
// does, so a frame has to be indented as a runtime does it, and to point into a script.

/** A frame of native code, or a count of frames that are left out. */
const OTHER_LINE = /^(?:\s*\d+: 0x[\da-f]+ .*|\s+\.{3} \d+ lines matching cause stack trace \.{3})$/

/** A frame of JavaScript. When an error is inspected, its last frame is followed by a brace or a comma. */
const FRAME = /^ {4,}at (.+?)(?: \{|,)?$/
const WITHOUT_FILE = /^(?:native|unknown|<anonymous>)$|\((?:<anonymous>|native|unknown|index \d+)\)$/
const POSITION = /:(?:\d+:\d+|\d+|0x[\da-f]+)\)?$/

/** A script has such an ending, or else is a runtime's own, or a command that has no ending at all. */
const SCRIPT =
  /\.[cm]?[jt]sx?(?:\?\S*)?$|(?:^|[ (])(?:node|ext|bun|data|wasm):|(?:native|<anonymous>|\[eval\]\S*|\[stdin\]\S*)$|[/\\][^./\\]+$/

function isFrame(line: string): boolean {
  const place = FRAME.exec(line)?.[1]
  if (place === undefined) return OTHER_LINE.test(line)
  return WITHOUT_FILE.test(place) || (POSITION.test(place) && SCRIPT.test(place.replace(POSITION, '')))
}

export function withoutStacks(text: string): string {
  return text
    .split('\n')
    .filter((line) => !isFrame(line))
    .join('\n')
}
