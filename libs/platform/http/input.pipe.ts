import { Injectable } from '@nestjs/common';
import type { ArgumentMetadata, PipeTransform } from '@nestjs/common';
import { validateSync } from 'class-validator';
import type { ValidatorOptions } from 'class-validator';
import { ApiError } from '../errors/errors.js';
import { isRecord } from './field.js';
import type { DtoClass } from './field.js';
import { passesHotPath } from './hot-path.js';
import { collectFaults } from './input-faults.js';
import { assertStorable } from './json-body.js';
import { toInstance } from './to-instance.js';
import type { InputSource } from './to-instance.js';
import { MAX_REPORTED_FIELDS, warnOfUnknownField } from './unknown-fields.js';

const VALIDATOR_OPTIONS: ValidatorOptions = {
  stopAtFirstError: true,
  // Otherwise class-validator refuses every instance of a class that has no fields.
  forbidUnknownValues: false,
};

const validatedInputs = new WeakSet<object>();

/**
 * Turns a body or a query string into its request class, or names every field that is wrong.
 * Nest's `ValidationPipe` is not used, because it silently deletes the keys `constructor` and
 * `prototype` from users' maps, such as tags and message attributes.
 */
@Injectable()
export class InputPipe implements PipeTransform {
  transform(given: unknown, { type: source, metatype, data: name }: ArgumentMetadata): unknown {
    if (source === 'param' || source === 'query') assertStorable(given, name);
    if (source === 'param' || source === 'custom') return given;

    const input = given ?? {};
    if (!isRecord(input)) throw new ApiError('INVALID_INPUT', 'The body must be a JSON object.');
    validatedInputs.add(input);
    return validateInput(metatype as DtoClass, input, source);
  }
}

/** What the pipe does, for input that a handler unpacks itself, such as a form or a batch. */
export function validateInput<Dto extends object>(
  Dto: DtoClass<Dto>,
  input: Record<string, unknown>,
  source: InputSource = 'body',
): Dto {
  const instance = toInstance(Dto, input, source);
  const errors = passesHotPath(instance) ? [] : validateSync(instance, VALIDATOR_OPTIONS);
  const faults = collectFaults({ Dto, input, instance, errors, prefix: '' });
  if (faults.size === 0 && errors.length === 0) return instance;
  const message = [...faults].map(([field, fault]) => `${field} ${fault}`).join('; ');
  throw new ApiError('INVALID_INPUT', message, { fields: Object.fromEntries(faults) });
}

/** To a route that takes no body, every field is unknown. Call this once the handler has run. */
export function warnIfUnread(body: unknown): void {
  if (!isRecord(body) || Buffer.isBuffer(body) || validatedInputs.has(body)) return;
  for (const name of Object.keys(body).slice(0, MAX_REPORTED_FIELDS)) warnOfUnknownField(name);
}
