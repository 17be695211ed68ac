import type { JSONSchema } from '../../../common/standard-schema.js'
import type { Type } from '../../../jstc/index.js'
import { chosenOf, type Path, readsConfig } from '../../model/command.js'
import { type Option, type Param, setOwnKey } from '../../model/params/param.js'
import { isConfigurable, paramsOfSection } from '../../model/scope.js'
import { documentOf, type Embed } from './relocate.js'
import { schemaOfValue } from './value-schema.js'

/** What the schema needs to know of a program, besides its commands. */
export interface ProgramQueries {
  /** The `Type` of an option or argument that the command at `depth` declares. */
  typeAt(path: Path, param: Param, depth: number): Type | undefined
  /** Whether this is the option that names the config file. */
  namesFile(param: Param): boolean
}

interface Section extends JSONSchema {
  properties: Record<string, JSONSchema>
}

// Other keys are allowed, as they are by the reader, which also takes other spellings.
const sectionWith = (description: string | undefined): Section => ({
  ...(description && { description }),
  type: 'object',
  properties: {},
})

/** Gives a key one more meaning. A subcommand may have the name of an option, or of a nested shape. */
function addProperty({ properties }: Section, key: string, schema: JSONSchema): void {
  const earlier = Object.hasOwn(properties, key) ? properties[key] : undefined
  if (earlier?.properties && schema.properties) earlier.properties = { ...schema.properties, ...earlier.properties }
  else setOwnKey(properties, key, earlier ? { anyOf: [earlier, schema] } : schema)
}

/** The section for the shape that a leaf is in, made if need be. */
function holderOf(section: Section, { leaf, shape }: Param): Section {
  const keys = leaf?.path.slice(0, -1) ?? []
  return keys.reduce((holder, key, index) => {
    if (!Object.hasOwn(holder.properties, key)) {
      setOwnKey(holder.properties, key, sectionWith(shape?.descriptionAt(keys.slice(0, index + 1))))
    }
    return holder.properties[key] as Section
  }, section)
}

/** Whether the last command of `path` reads config files, or one below it, which inherits from its section. */
function isSectionRead(path: Path): boolean {
  return readsConfig(path) || chosenOf(path).commands.some((child) => isSectionRead([...path, child]))
}

function rootSectionOf(root: Path, program: ProgramQueries, embed: Embed): Section {
  const known = new Map<Param, JSONSchema>()

  function schemaOf(path: Path, param: Param): JSONSchema {
    const depth = path.findIndex((model) => model.options.includes(param as Option) || model === chosenOf(path))
    const canBeOff = path[depth].negations.some(({ key }) => key === param.key)
    if (!known.has(param)) known.set(param, schemaOfValue(param, program.typeAt(path, param, depth), canBeOff, embed))
    // An inherited option is in several sections, and `addProperty` may change each.
    return JSON.parse(JSON.stringify(known.get(param)))
  }

  function sectionOf(path: Path): Section {
    const { summary, description, commands } = chosenOf(path)
    const section = sectionWith(summary || description)
    const isListed = (param: Param): boolean =>
      !param.hidden && !program.namesFile(param) && isConfigurable(path, param)
    for (const param of paramsOfSection(path).filter(isListed)) {
      addProperty(holderOf(section, param), param.leaf?.path.at(-1) ?? param.key, schemaOf(path, param))
    }
    for (const child of commands.filter(({ hidden, behaviour }) => !hidden && !behaviour.builtIn)) {
      if (isSectionRead([...path, child])) addProperty(section, child.name, sectionOf([...path, child]))
    }
    return section
  }

  return sectionOf(root)
}

/** The JSON Schema of the config file of the program at the start of `root`. */
export function toConfigSchema(root: Path, program: ProgramQueries): JSONSchema {
  return documentOf((embed) => ({
    $schema: 'https://json-schema.org/draft/2020-12/schema',
    title: root[0].name,
    ...rootSectionOf(root, program, embed),
  }))
}
