// The API's operations, as the generated OpenAPI document describes them.
import { readFileSync } from 'node:fs';
import type { ValueSchema } from '#text';

const DOCUMENT = new URL('../../../../../libs/client/generated/openapi.json', import.meta.url);

export interface Schema extends ValueSchema {
  /** The name of the component, if the schema is a reference to one. */
  name?: string;
  $ref?: string;
  allOf?: Schema[];
  format?: string;
  description?: string;
  enum?: string[];
  default?: unknown;
  items?: Schema;
  properties?: Record<string, Schema>;
  additionalProperties?: Schema | boolean;
}

type Content = Record<string, { schema: Schema }>;

interface OpenApiOperation {
  operationId: string;
  summary: string;
  description?: string;
  deprecated?: boolean;
  'x-command'?: string;
  'x-destructive'?: boolean;
  'x-waits'?: boolean;
  parameters: {
    name: string;
    in: string;
    required: boolean;
    description?: string;
    schema: Schema;
  }[];
  requestBody?: { required: boolean; content: Content };
  responses: Record<string, { content?: Content }>;
}

export interface Operation {
  id: string;
  /** Such as `GET /instances/{id}`. */
  route: string;
  method: string;
  path: string;
  summary: string;
  description?: string;
  /** Absent for probes, for what only other programs call, and where the command is written by hand. */
  command?: { noun: string; verb: string };
  isDeprecated: boolean;
  isDestructive: boolean;
  waits: boolean;
  /** In the order of the path. */
  parameters: string[];
  query: Schema;
  takes?: 'json' | 'form' | 'file' | 'bytes';
  body?: Schema;
  gives?: 'one' | 'list' | 'text' | 'events' | 'bytes';
  /** The schema of the response's `data`, or of each item if that is a list. */
  answer?: Schema;
}

/** A noun of the command, such as `vpc`. */
interface CommandGroup {
  name: string;
  about: string;
  aliases?: string[];
}

const document = JSON.parse(readFileSync(DOCUMENT, 'utf8')) as {
  paths: Record<string, Record<string, OpenApiOperation>>;
  components: { schemas: Record<string, Schema> };
  'x-command-groups': CommandGroup[];
};
const { paths, components } = document;

export const COMMAND_GROUPS = document['x-command-groups'];

/** Follows a schema's own reference, but not those of its properties. */
export function resolved({ $ref, allOf, ...own }: Schema): Schema {
  const name = ($ref ?? allOf?.[0]?.$ref)?.split('/').at(-1);
  return name ? { ...components.schemas[name], name, ...own } : own;
}

export const propertiesOf = (schema?: Schema): [string, Schema][] =>
  Object.entries(schema?.properties ?? {}).map(([name, it]) => [name, resolved(it)]);

/** Follows every reference, at any depth. */
export function expanded(schema: Schema = {}): Schema {
  const { items, properties, additionalProperties: rest, ...own } = resolved(schema);
  const fields = Object.entries(properties ?? {}).map(
    ([name, it]) => [name, expanded(it)] as const,
  );
  return {
    ...own,
    items: items && expanded(items),
    properties: properties && Object.fromEntries(fields),
    additionalProperties: typeof rest === 'object' ? expanded(rest) : rest,
  };
}

function bodyOf({ requestBody }: OpenApiOperation): Pick<Operation, 'takes' | 'body'> {
  const content = requestBody?.content;
  if (!content) return {};
  if (content['application/yaml']) return { takes: 'file' };
  const json = content['application/json'];
  const form = content['multipart/form-data'];
  if (json) return { takes: 'json', body: resolved(json.schema) };
  return form ? { takes: 'form', body: resolved(form.schema) } : { takes: 'bytes' };
}

function answerOf({ responses }: OpenApiOperation): Pick<Operation, 'gives' | 'answer'> {
  const [[type, media] = []] = Object.entries(Object.values(responses)[0]?.content ?? {});
  if (!media) return {};
  if (type === 'text/plain') return { gives: 'text' };
  if (type === 'text/event-stream') return { gives: 'events' };
  if (type !== 'application/json') return { gives: 'bytes' };
  const data = media.schema.properties?.data ?? media.schema;
  return { gives: data.items ? 'list' : 'one', answer: resolved(data.items ?? data) };
}

function commandOf(operation: OpenApiOperation): Operation['command'] {
  const [noun, verb] = operation['x-command']?.split(' ') ?? [];
  return noun && verb ? { noun, verb } : undefined;
}

function operationOf(method: string, path: string, it: OpenApiOperation): Operation {
  const query = it.parameters.filter((parameter) => parameter.in === 'query');
  return {
    id: it.operationId,
    route: `${method} ${path}`,
    method,
    path,
    waits: it['x-waits'] === true,
    summary: it.summary,
    description: it.description,
    command: commandOf(it),
    isDeprecated: it.deprecated === true,
    isDestructive: it['x-destructive'] === true,
    parameters: path.match(/(?<=\{)\w+/g) ?? [],
    query: {
      properties: Object.fromEntries(
        query.map(({ name, description, schema }) => [name, { ...schema, description }]),
      ),
      required: query.filter(({ required }) => required).map(({ name }) => name),
    },
    ...bodyOf(it),
    ...answerOf(it),
  };
}

export const OPERATIONS = Object.entries(paths).flatMap(([path, item]) =>
  Object.entries(item).map(([method, it]) => operationOf(method.toUpperCase(), path, it)),
);

export const findOperation = (route: string): Operation | undefined =>
  OPERATIONS.find((it) => it.route === route);

export function operationAt(route: string): Operation {
  const operation = findOperation(route);
  if (!operation) throw new Error(`The API has no ${route}`);
  return operation;
}
