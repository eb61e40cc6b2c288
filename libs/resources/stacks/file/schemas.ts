// The fields that a document of each kind may have.
import { OmitType } from '@nestjs/swagger';
import { fieldsOf } from '#platform';
import type { DtoClass } from '#platform';
import { BuildOptionsDto } from '#resources/builds';
import type { ValueSchema } from '#text';
import { SOURCES } from './entry.js';
import { KINDS } from './kinds.js';
import type { KindName } from './kinds.js';

const TEXT: ValueSchema = { type: 'string' };
const textsOf = (maxItems: number): ValueSchema => ({ type: 'array', items: TEXT, maxItems });

function schemaOfRequest(Dto: DtoClass): ValueSchema {
  const fields = [...fieldsOf(Dto)];
  const properties = fields.map(([name, { spec }]): [string, ValueSchema] => {
    if (spec.nested) return [name, schemaOfRequest(spec.nested)];
    if (spec.items) return [name, { type: 'array', items: schemaOfRequest(spec.items.Dto) }];
    return [name, spec.schema];
  });
  const required = fields.filter(([, { spec }]) => !spec.optional && spec.default === undefined);
  return { properties: Object.fromEntries(properties), required: required.map(([name]) => name) };
}

function buildSchema(): ValueSchema {
  const options = schemaOfRequest(OmitType(BuildOptionsDto, ['name', 'path']));
  return { properties: { context: TEXT, ...options.properties } };
}

/** The fields that only a stack has, and the request's fields that a stack can leave out. */
const EXTENSIONS: Partial<
  Record<KindName, { fields: ValueSchema['properties']; supplies?: string[] }>
> = {
  Database: { fields: { clone_of: TEXT } },
  Secret: {
    fields: { value_from: { properties: Object.fromEntries(SOURCES.map((it) => [it, TEXT])) } },
    supplies: ['value'],
  },
  Instance: { fields: { dns_name: TEXT } },
  ScalingGroup: {
    fields: { build: buildSchema(), domains: textsOf(20), depends_on: textsOf(50) },
    supplies: ['image', 'desired_count', 'max_instances'],
  },
};

export const ownFieldsOf = (kind: KindName): string[] =>
  Object.keys(EXTENSIONS[kind]?.fields ?? {});

export function schemaOf(kind: KindName): ValueSchema {
  const { Create } = KINDS[kind];
  const { properties, required } = Create ? schemaOfRequest(Create) : {};
  const { fields, supplies = [] } = EXTENSIONS[kind] ?? {};
  return {
    properties: { ...properties, ...fields },
    required: required?.filter((name) => !supplies.includes(name)),
  };
}
