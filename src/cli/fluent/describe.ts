import { demand, demandSettings, refuse } from '../errors/misuse.js'
import { helpRules, renderHelp } from '../help/render.js'
import type { IHelp } from '../help/types.js'
import { type About, type CommandModel, createModel, MODEL, modelOf } from '../model/command.js'
import { checkName, open, rename } from '../model/tree.js'

export const own = (command: object): CommandModel => modelOf(command) as CommandModel

/** The model of an argument that must be a command. */
export function demandCommand(method: string, argument: string, command: unknown): CommandModel {
  demand(method, argument, command, 'object')
  return modelOf(command) ?? refuse(method, `${argument}: expected a Command, got another object.`)
}

function set<Key extends keyof About>(
  command: object,
  method: string,
  key: Key,
  value: About[Key],
  type: string,
): void {
  if (value !== undefined) demand(method, key, value, type)
  const about: About = open(method, own(command))
  about[key] = value
}

function setAliases(
  command: object,
  method: string,
  kept: readonly string[],
  aliases: (string | readonly string[])[],
): void {
  demand(method, 'aliases', aliases, '(string|string[])[]')
  const model = open(method, own(command))
  rename(method, model, model.name, [...new Set([...kept, ...aliases.flat()])])
}

function configureHelp(command: object, method: string, kept: object, configuration: Partial<IHelp>): void {
  demandSettings(method, 'configuration', configuration, helpRules())
  open(method, own(command)).helpConfiguration = { ...kept, ...configuration }
}

/** The part of `Command` that names and describes it. */
export class Described {
  constructor(name: string) {
    demand('new Command', 'name', name, 'string')
    checkName('new Command', name, true)
    Object.defineProperty(this, MODEL, { value: createModel(name, this) })
  }

  /** The word that chooses this command; for a root, the program's name. */
  get name(): string {
    return own(this).name
  }

  /** Other words that choose this command. */
  get aliases(): string[] {
    return [...own(this).aliases]
  }

  /** What `--version` prints. */
  get version(): string | undefined {
    return own(this).version
  }

  /** The line for the parent's list of commands. */
  get summary(): string | undefined {
    return own(this).summary
  }

  /** The text under the usage line. */
  get description(): string {
    return own(this).description
  }

  /** The description, or `undefined` without one. */
  get desc(): string | undefined {
    return this.description || undefined
  }

  /** The summary. */
  get shortDesc(): string | undefined {
    return this.summary
  }

  /** Whether help, completion and generated docs leave this command out. */
  get hidden(): boolean {
    return own(this).hidden
  }

  /** The heading that the parent's help lists this command under. */
  get group(): string | undefined {
    return own(this).group
  }

  /** Data of your own, for generated docs and the like. */
  get metadata(): unknown {
    return own(this).metadata
  }

  /** The help settings made on this command. Subcommands inherit them. */
  get helpConfiguration(): Partial<IHelp> {
    return { ...own(this).helpConfiguration }
  }

  /** Renames the command. */
  setName(name: string): this {
    demand('setName', 'name', name, 'string')
    rename('setName', open('setName', own(this)), name, this.aliases)
    return this
  }

  /** Replaces the aliases. */
  setAliases(...aliases: (string | readonly string[])[]): this {
    setAliases(this, 'setAliases', [], aliases)
    return this
  }

  /** Adds aliases. */
  addAliases(...aliases: (string | readonly string[])[]): this {
    setAliases(this, 'addAliases', this.aliases, aliases)
    return this
  }

  /** Sets the version, which turns on `-v` and `--version`. */
  setVersion(version?: string): this {
    set(this, 'setVersion', 'version', version, 'string')
    return this
  }

  /** Sets the description, one line for each argument. */
  setDescription(...lines: string[]): this {
    for (const line of lines) demand('setDescription', 'lines', line, 'string')
    open('setDescription', own(this)).description = lines.join('\n')
    return this
  }

  /** Sets the line for the parent's list of commands. */
  setSummary(summary?: string): this {
    set(this, 'setSummary', 'summary', summary, 'string')
    return this
  }

  /** Hides the command, which still runs. */
  setHidden(hidden = true): this {
    set(this, 'setHidden', 'hidden', hidden, 'boolean')
    return this
  }

  /** Sets the heading that the parent's help lists this command under. */
  setGroup(group?: string): this {
    set(this, 'setGroup', 'group', group, 'string')
    return this
  }

  /** Attaches data of your own. */
  setMetadata(metadata: unknown): this {
    open('setMetadata', own(this)).metadata = metadata
    return this
  }

  /** Adds a whole command line, program name included, to help and generated docs. */
  addExample(line: string, description?: string): this {
    demand('addExample', 'line', line, 'string')
    if (description !== undefined) demand('addExample', 'description', description, 'string')
    const model = open('addExample', own(this))
    model.examples = [...model.examples, { line, description }]
    return this
  }

  /** Replaces the help settings and methods of this command. They win over those of a `Help` passed in. */
  setHelpConfiguration(configuration: Partial<IHelp> & ThisType<IHelp> = {}): this {
    configureHelp(this, 'setHelpConfiguration', {}, configuration)
    return this
  }

  /** Adds to the help settings and methods of this command. */
  extendHelpConfiguration(configuration: Partial<IHelp> & ThisType<IHelp>): this {
    configureHelp(this, 'extendHelpConfiguration', this.helpConfiguration, configuration)
    return this
  }

  /** The help text. `help` is left as it was. */
  renderHelp(help?: IHelp): string {
    return renderHelp(this, help)
  }
}
