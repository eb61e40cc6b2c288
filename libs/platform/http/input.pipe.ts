import { Injectable } from '@nestjs/common';
import type { ArgumentMetadata, PipeTransform } from '@nestjs/common';
import { essenceOf } from '#text';
import { currentContext } from '../context/context.js';
import { ApiError, quote } from '../errors/errors.js';
import { fieldsOf, isRecord, lookalikesOf } from './field.js';
import type { DtoClass, FieldSpec } from './field.js';
import { assertStorable } from './json-body.js';

const MAX_WARNINGS = 20;

const bound = new WeakSet<object>();

/** Turns a body or a query string into its request class, or names every field that is wrong. */
@Injectable()
export class InputPipe implements PipeTransform {
  transform(given: unknown, { type: source, metatype, data: name }: ArgumentMetadata): unknown {
    if (source === 'param' || source === 'query') assertStorable(given, name ?? '');
    if (source === 'param' || source === 'custom') return given;

    const input = given ?? {};
    if (!isRecord(input)) throw new ApiError('INVALID_INPUT', 'The body must be a JSON object.');
    bound.add(input);
    return bindInput(metatype as DtoClass, input, source === 'query');
  }
}

export function bindInput<Dto extends object>(
  Dto: DtoClass<Dto>,
  input: Record<string, unknown>,
  isQuery = false,
): Dto {
  const binding = new Binding(isQuery);
  const dto = binding.bind(Dto, input, '');
  if (binding.faults.size === 0) return dto as Dto;
  const message = [...binding.faults].map(([field, fault]) => `${field} ${fault}`).join('; ');
  throw new ApiError('INVALID_INPUT', message, { fields: Object.fromEntries(binding.faults) });
}

/** `structuredClone` alone would cost more than all the rest of a small request. */
const copyOf = (value: unknown) =>
  typeof value === 'object' ? (JSON.parse(JSON.stringify(value)) as unknown) : value;

class Binding {
  readonly faults = new Map<string, string>();

  constructor(private readonly isQuery: boolean) {}

  bind(Dto: DtoClass, input: Record<string, unknown>, path: string): object {
    const fields = fieldsOf(Dto.prototype as object);
    const dto = new Dto() as Record<string, unknown>;

    for (const [name, field] of fields) {
      let value: unknown = input[name] ?? undefined;
      if (value !== undefined && this.isQuery && field.fromQuery) value = field.fromQuery(value);
      if (value !== undefined && field.tidy) value = field.tidy(value);
      if (field.nested && isRecord(value))
        value = this.bind(field.nested, value, `${path}${name}.`);
      if (field.items && Array.isArray(value) && !field.fault(value)) {
        value = this.bindEach(field.items, value as Record<string, unknown>[], path + name);
      }
      value ??= copyOf(field.default);
      if (value !== undefined) dto[name] = value;
    }
    this.reviewUnknown(Dto, input, fields, path);

    for (const [name, field] of fields) {
      const fault =
        dto[name] === undefined ? !field.optional && 'is required' : field.fault(dto[name]);
      if (fault) this.faults.set(path + name, fault);
    }
    return dto;
  }

  private bindEach(Dto: DtoClass, items: Record<string, unknown>[], path: string): object[] {
    return items.map((item, at) => this.bind(Dto, item, `${path}[${at}].`));
  }

  /** A misspelt field would be a setting silently lost, so it is refused. A foreign one is named. */
  private reviewUnknown(
    Dto: DtoClass,
    input: object,
    known: Map<string, FieldSpec>,
    path: string,
  ): void {
    let spellings: Map<string, string> | undefined;
    for (const [name, value] of Object.entries(input)) {
      if (known.has(name)) continue;
      spellings ??= new Map([...known.keys()].map((it) => [essenceOf(it), it]));
      const right = spellings.get(essenceOf(name));
      const lookalike = lookalikesOf(Dto).find(({ names }) => value && names.test(essenceOf(name)));
      const fault = right ? `must be spelt ${right}` : lookalike?.fault;
      if (!fault) warnOfUnknown(path + name);
      else if (this.faults.size < MAX_WARNINGS) this.faults.set(path + name.slice(0, 80), fault);
    }
  }
}

function warnOfUnknown(name: string): void {
  const { warnings } = currentContext();
  const warning = `Unknown field ${quote(name)} was ignored.`;
  if (warnings && warnings.length < MAX_WARNINGS && !warnings.includes(warning)) {
    warnings.push(warning);
  }
}

/** To a route that takes no body, every field is unknown. Call it once the handler has run. */
export function warnIfUnread(body: unknown): void {
  if (!isRecord(body) || Buffer.isBuffer(body) || bound.has(body)) return;
  for (const name of Object.keys(body).slice(0, MAX_WARNINGS)) warnOfUnknown(name);
}
