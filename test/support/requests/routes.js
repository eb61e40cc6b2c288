// Requests to the operations of the OpenAPI document.
import { randomUUID } from 'node:crypto';
import fc from 'fast-check';
import { formOf } from '../functions.js';
import { drawn, garbled, oddText, oddValue, spoilt } from '../odd-values.js';
import { hintsFor } from './hints.js';
import { FRESH, SchemaValues } from './schema-values.js';
import { headersOf, queryOf, segmentOf, textOf } from './wire.js';

const HEADERS = [
  ...['Idempotency-Key', 'If-Match', 'X-Tenant-ID', 'X-Request-ID', 'Content-Type', 'User-Agent'],
  ...['Range', 'If-Range', 'If-None-Match', 'If-Modified-Since', 'Last-Event-ID', 'traceparent'],
  ...['Content-MD5', 'Content-Disposition', 'X-Forwarded-For', 'Origin', 'Authorization'],
];
const HEADER_VALUES = ['1', '"1"', '*', 'bytes=0-', 'bytes=-1', 'bytes=99-', 'Bearer'];

const anyHeader = fc
  .tuple(fc.constantFrom(...HEADERS), fc.oneof(oddText, fc.constantFrom(...HEADER_VALUES)))
  .map((header) => Object.fromEntries([header]));

/** What stands in each path parameter is found by the segment before it. */
function resourcesIn(path, has, made) {
  return [...path.matchAll(/(?<=([\w-]+)}?\/){(\w+)}/g)].map(([, before, name]) => {
    if (before === 'bucket') return [name, { id: 'key' }, []];
    const isAdded = name === 'name' && path.startsWith('/databases/');
    const kind = name === 'bucket' ? name : `${isAdded ? 'added ' : ''}${before}`;
    return [name, has[kind] ?? { id: randomUUID() }, made[kind] ?? []];
  });
}

function querySchemaOf({ parameters }) {
  const all = parameters.filter((it) => it.in === 'query');
  return {
    properties: Object.fromEntries(all.map(({ name, schema }) => [name, schema])),
    required: all.filter((it) => it.required).map(({ name }) => name),
  };
}

/** The requests to one operation: a plain one, and others that differ from it ever more. */
export class RouteRequests {
  constructor(operation, schemas, world) {
    const { has, ...hints } = hintsFor(operation, world);
    const [type, media] = Object.entries(operation.requestBody?.content ?? {})[0] ?? [];
    this.values = new SchemaValues(schemas, { ...world.known, ...hints.known });
    const made = hints.hasOnlyGiven ? {} : world.made;
    this.resources = resourcesIn(operation.path, { ...world.has, ...has }, made);
    Object.assign(this, { operation, hints, type, querySchema: querySchemaOf(operation) });
    this.bodySchema = media?.schema.$ref && media.schema;
  }

  get plain() {
    const { values, hints, bodySchema, type } = this;
    const body = bodySchema ? { ...values.plain(bodySchema), ...hints.body } : hints.body;
    return {
      path: Object.fromEntries(this.resources.map(([name, { id }]) => [name, id])),
      query: { ...values.plain(this.querySchema), ...hints.query },
      headers: { ...hints.headers },
      body: body ?? (type && 'some bytes'),
    };
  }

  /** The more values an operation takes, the more requests it gets. */
  drawn(seed, perValue) {
    const schemas = [this.querySchema, this.bodySchema ?? {}];
    const size = schemas.reduce((sum, it) => sum + this.values.sizeOf(it), 1);
    const count = Math.ceil(perValue * size);
    const valid = this.#valid();
    const odd = fc.oneof(fc.constant(this.plain), valid).chain((it) => this.#spoilt(it));
    return drawn(fc.oneof(valid, odd), seed, count);
  }

  /** As it goes over the wire. */
  async encode({ path, query, headers, body }) {
    const fresh = (text) => text.replaceAll(FRESH, `n${randomUUID().slice(0, 8)}`);
    let bytes = body && fresh(typeof body === 'string' ? body : textOf(body));
    let type = {};
    if (
      this.type === 'multipart/form-data' &&
      body?.name !== null &&
      body?.constructor === Object
    ) {
      const { code, ...fields } = body;
      [bytes, type] = await formOf({
        ...JSON.parse(fresh(textOf(fields))),
        code: Buffer.isBuffer(code) ? code : textOf(code),
      });
    }
    const url = this.operation.path.replace(/{(\w+)}/g, (_, name) => segmentOf(path[name]));
    return {
      method: this.operation.method.toUpperCase(),
      path: url + queryOf(query),
      headers: headersOf({ ...type, ...headers }),
      body: bytes || undefined,
    };
  }

  #valid() {
    const { values, plain, bodySchema, hints } = this;
    const refs = this.resources.map(([name, { id, name: alias = id }, others]) => [
      name,
      fc.oneof(
        fc.constantFrom(id, alias, alias.toUpperCase()),
        fc.nat().map((at) => others[at % others.length] ?? id),
      ),
    ]);
    return fc.record({
      path: fc.record(Object.fromEntries(refs)),
      query: values
        .record(this.querySchema)
        .map((it) => ({ ...plain.query, ...it, ...hints.fixedQuery })),
      headers: fc.option(anyHeader, { freq: 2 }).map((it) => ({ ...plain.headers, ...it })),
      body: bodySchema
        ? values.any(bodySchema).map((it) => ({ ...hints.body, ...it }))
        : fc.constant(plain.body),
    });
  }

  #spoilt(request) {
    const { path, query, body } = request;
    const names = Object.keys(this.querySchema.properties);
    const changes = [oddValue.map((it) => ({ body: it }))];
    const add = (weight, arbitrary) => changes.push({ weight, arbitrary });
    if (this.resources.length > 0)
      add(
        2,
        spoilt(path).map((it) => ({ path: it })),
      );
    if (body !== undefined)
      add(
        12,
        spoilt(body).map((it) => ({ body: it })),
      );
    if (this.type === 'application/json')
      add(
        1,
        garbled(textOf(body)).map((it) => ({ body: it })),
      );
    if (names.length > 0) {
      const value = fc.oneof(oddText, oddText, fc.array(oddText, { minLength: 2, maxLength: 2 }));
      const pair = fc.tuple(fc.constantFrom(...names), value);
      add(
        8,
        pair.map(([name, it]) => ({ query: { ...query, [name]: it, ...this.hints.fixedQuery } })),
      );
    }
    return fc.oneof(...changes).map((change) => ({ ...request, ...change }));
  }
}
