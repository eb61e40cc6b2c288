import { ApiProperty } from '@nestjs/swagger';
import type { ApiPropertyOptions } from '@nestjs/swagger';
import { isUUID } from 'class-validator';
import type { Owned } from '../database/owned.entity.js';
import { ERROR_STATUS } from '../errors/errors.js';

export const EXAMPLE_ID = '3f0c1a52-7b1e-4d0a-9c55-2e8f6b7a9d10';
export const EXAMPLE_TIME = new Date('2026-01-15T09:30:00Z');

interface OutOptions {
  /** Left out of the response when it has no value. */
  optional?: boolean;
  nullable?: boolean;
  /** The field is kept for old clients. Its description names the field to use. */
  deprecated?: boolean;
  enum?: readonly string[];
  /** For a number whose example happens to be whole. */
  decimal?: boolean;
  /** For an object whose values are not all strings. */
  freeform?: boolean;
}

/** Documents a response field. Its type is that of the example, or the class given in its place. */
export function Out(description: string, example: unknown, options: OutOptions = {}) {
  const schema = schemaOf(example, options);
  const required = { [schema.type === 'object' ? 'selfRequired' : 'required']: !options.optional };
  return ApiProperty({
    description,
    nullable: options.nullable,
    deprecated: options.deprecated,
    ...schema,
    ...required,
  } as ApiPropertyOptions);
}

function schemaOf(example: unknown, options: OutOptions): { type: unknown } & object {
  const typed = (type: string, more?: object) => ({ type, example, ...more });
  if (typeof example === 'function') return { type: example };
  if (example instanceof Date)
    return typed('string', { format: 'date-time', example: EXAMPLE_TIME });
  if (Array.isArray(example)) {
    return typeof example[0] === 'function'
      ? { type: example }
      : typed('array', { items: { type: typeof example[0] === 'number' ? 'integer' : 'string' } });
  }
  switch (typeof example) {
    case 'number':
      return typed(Number.isInteger(example) && !options.decimal ? 'integer' : 'number');
    case 'boolean':
      return typed('boolean');
    case 'string':
      if (options.enum) return typed('string', { enum: options.enum });
      return typed('string', isUUID(example) ? { format: 'uuid' } : {});
    default:
      return typed('object', { additionalProperties: options.freeform ?? { type: 'string' } });
  }
}

export class MessageDto {
  @Out('What happened, in words.', 'Done.') message!: string;
}

export class OwnedDto {
  @Out('Its id.', EXAMPLE_ID) id!: string;
  @Out('The user who made it.', EXAMPLE_ID) user_id!: string;
  @Out('The tenant that owns it.', EXAMPLE_ID) tenant_id!: string;
  @Out('When it was made.', EXAMPLE_TIME) created_at!: Date;
}

/** Takes the other fields as an argument, since V8 is twenty times slower at an object that begins with a spread. */
export const presentOwned = <Dto extends OwnedDto>(
  row: Owned,
  fields: NoInfer<Omit<Dto, keyof OwnedDto>>,
): Dto =>
  ({
    id: row.id,
    user_id: row.userId,
    tenant_id: row.tenantId,
    created_at: row.createdAt,
    ...fields,
  }) as Dto;

export class MetaDto {
  @Out('`X-Request-ID`, as sent or as generated.', 'deploy-42') request_id!: string;
  @Out('When the answer was made.', EXAMPLE_TIME) timestamp!: Date;
  @Out('On a list with more rows: send it as `cursor`.', 'YXQ6MjAw', { optional: true })
  next_cursor?: string;
  @Out('Remarks on the request.', ['Unknown field "colour" was ignored.'], { optional: true })
  warnings?: string[];
}

const errorTypes = { enum: Object.keys(ERROR_STATUS) };

export class ErrorDto {
  @Out('The kind of error.', 'INVALID_INPUT', errorTypes) type!: string;
  @Out('The same as `type`.', 'INVALID_INPUT', errorTypes) code!: string;
  @Out('What was wrong, and what to do.', 'name is required') message!: string;
  @Out(
    'Facts for programs. `fields` maps each wrong field to its fault.',
    { fields: { name: 'is required' } },
    { optional: true, freeform: true },
  )
  details?: Record<string, unknown>;
}

export class FailureDto {
  @Out('What went wrong.', ErrorDto) error!: ErrorDto;
  @Out('About this exchange.', MetaDto) meta!: MetaDto;
}
