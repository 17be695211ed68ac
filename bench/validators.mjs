// Each library on its fastest documented calls. `is` gives a verdict; `issues` counts issues that have paths;
// `parser` makes a function that gives a new value, with defaults filled and unknown keys dropped; `refusers` makes
// functions that parse a bad value without throwing, and give its issues.

const mapFields = (fields, convert) =>
  Object.fromEntries(Object.entries(fields).map(([key, field]) => [key, convert(field)]))

/** Translates a shape with one function for each form of the notation. */
function translate(shape, forms) {
  const inner = (part) => translate(part, forms)
  if (typeof shape === 'string') return forms.primitive(shape)
  if (shape.literal) return forms.literal(shape.literal)
  if (shape.fallback) return forms.fallback(shape.fallback)
  if (shape.self) return forms.self()
  if (shape.tagged) return forms.tagged(shape.tagged.map(inner))
  return shape.array ? forms.array(inner(shape.array)) : forms.object(mapFields(shape.object, inner))
}

const isRecursive = (shape) => JSON.stringify(shape).includes('"self"')

const jsonSchemaOf = (shape, $ref, tagged) =>
  translate(shape, {
    primitive: (type) => ({ type }),
    literal: (value) => ({ const: value }),
    self: () => ({ $ref }),
    tagged,
    array: (items) => ({ type: 'array', items }),
    object: (properties) => ({ type: 'object', properties, required: Object.keys(properties) }),
  })

const jstc = (level) => async () => {
  const { JSTypeChecker, arrayOf, parserOf, withDefault } = await import('@x/lib/jstc')
  const checker = new JSTypeChecker(level)
  const same = (definition) => definition
  const forms = {
    primitive: same,
    literal: (value) => `'${value}'`,
    fallback: (value) => withDefault('string', value),
    self: () => 'self',
    tagged: same,
    array: arrayOf,
    object: same,
  }
  return (shape) => {
    const definition = translate(shape, forms)
    const type = isRecursive(shape) ? checker.define('self', definition).type('self') : checker.type(definition)
    return {
      schema: type,
      is: type.is,
      issues: (value) => type.validate(value).issues.length,
      parser: () => parserOf(type).parse,
      refusers(parser = parserOf(type)) {
        const standard = parser['~standard']
        return {
          tryParse: (value) => parser.tryParse(value).issues,
          '~standard.validate': (value) => standard.validate(value).issues,
        }
      },
    }
  }
}

const ajv = (allErrors) => async () => {
  const { default: Ajv } = await import('ajv')
  const instance = new Ajv({ discriminator: true, allErrors })
  return (shape) => {
    const tagged = (oneOf) => ({ type: 'object', discriminator: { propertyName: 'type' }, required: ['type'], oneOf })
    const is = instance.compile(jsonSchemaOf(shape, '#', tagged))
    return { is, issues: (value) => (is(value) ? 0 : is.errors.length) }
  }
}

export const validators = {
  jstc: jstc('boundary'),
  'jstc hardened': jstc('hardened'),
  ajv: ajv(false),
  'ajv allErrors': ajv(true),

  async arktype() {
    const { type } = await import('arktype')
    return (shape) => {
      const schema = type(
        translate(shape, {
          primitive: (name) => name,
          literal: (value) => `'${value}'`,
          self: () => 'this',
          tagged: (members) => members.reduce((union, member) => [union, '|', member]),
          array: (item) => [item, '[]'],
          object: (fields) => fields,
        }),
      )
      return { schema, is: schema.allows, issues: (value) => schema(value).issues.length }
    }
  },

  async typebox() {
    const [{ default: Type }, { Compile }] = await Promise.all([import('typebox'), import('typebox/compile')])
    return (shape) => {
      const schema = translate(shape, {
        primitive: (name) => Type[name[0].toUpperCase() + name.slice(1)](),
        literal: Type.Literal,
        self: () => Type.Ref('Self'),
        tagged: Type.Union,
        array: Type.Array,
        object: Type.Object,
      })
      const compiled = Compile(isRecursive(shape) ? Type.Cyclic({ Self: schema }, 'Self') : schema)
      return { is: (value) => compiled.Check(value), issues: (value) => compiled.Errors(value).length }
    }
  },

  async zod() {
    const z = await import('zod')
    return (shape) => {
      const schema = translate(shape, {
        primitive: (name) => z[name](),
        literal: z.literal,
        fallback: (value) => z.string().default(value),
        self: () => z.lazy(() => schema),
        tagged: (members) => z.discriminatedUnion('type', members),
        array: z.array,
        object: z.object,
      })
      const compiled = z.compile(schema)
      return {
        is: (value) => z.validate(compiled, value),
        issues: (value) => compiled.safeParse(value).error.issues.length,
        parser: () => (value) => compiled.parse(value),
      }
    }
  },

  async sury() {
    const S = await import('sury')
    return (shape) => {
      const define = (self) =>
        translate(shape, {
          primitive: (name) => S[name],
          literal: (value) => S.schema(value),
          fallback: (value) => S.optional(S.string, value),
          self: () => self,
          tagged: (members) => S.union(members),
          array: (item) => S.array(item),
          object: (fields) => S.schema(fields),
        })
      const schema = isRecursive(shape) ? S.recursive('Self', define) : define()
      // Each operation is compiled when it is asked for.
      return {
        schema,
        get is() {
          return S.isInput(schema)
        },
        get issues() {
          const parse = S.parseAsResult(schema)
          return (value) => (parse(value).error.path ? 1 : 0)
        },
        parser: () => S.parseOrThrow(schema),
      }
    }
  },

  async valibot() {
    const v = await import('valibot')
    return (shape) => {
      const schema = translate(shape, {
        primitive: (name) => v[name](),
        literal: v.literal,
        fallback: (value) => v.optional(v.string(), value),
        self: () => v.lazy(() => schema),
        tagged: (members) => v.variant('type', members),
        array: v.array,
        object: v.object,
      })
      return {
        schema,
        is: (value) => v.is(schema, value),
        issues: (value) => v.safeParse(schema, value).issues.length,
        parser: () => (value) => v.parse(schema, value),
        refusers() {
          const safeParse = (value) => v.safeParse(schema, value).issues
          return { tryParse: safeParse, '~standard.validate': safeParse }
        },
      }
    }
  },
}
