import { applyDecorators } from '@nestjs/common';
import { ApiProperty, DECORATORS } from '@nestjs/swagger';
import { Allow, getMetadataStorage, IsDefined, ValidateBy, ValidateIf } from 'class-validator';
import type { ValidationOptions } from 'class-validator';

export type DtoClass<Dto extends object = object> = new () => Dto;

export interface Presence {
  optional?: boolean;
  /** Used when the field is left out. */
  default?: unknown;
}

/** Continues the sentence that the field's name begins, or gives undefined for a valid value. */
export type Fault = (value: unknown) => string | undefined;

export interface FieldSpec extends Presence {
  schema: object;
  /** class-validator's decorators. They run in this order, and the first that fails is reported. */
  checks?: PropertyDecorator[];
  /** A last check, for what class-validator has no decorator for. */
  fault?: Fault;
  /** Corrects what people type (extra spaces, letter case). Undefined counts as left out. */
  tidy?(value: unknown): unknown;
  /** Turns the text of a query parameter into the field's type. */
  fromQuery?(value: unknown): unknown;
  /** The class of a nested object. */
  nested?: DtoClass;
  /** The class of the objects in a list, and how many there may be. */
  items?: { Dto: DtoClass; max: number };
}

export interface FieldDeclaration {
  description: string;
  example: unknown;
  spec: FieldSpec;
}

/**
 * Options that give a check its message. The message travels in `context`, because class-validator
 * expands `$value` and `$target` in `message`, even where they are part of a user's quoted input.
 */
export const withFault = (fault: string | Fault): ValidationOptions => ({
  context: { fault: typeof fault === 'string' ? () => fault : fault },
});

/** A check that is written as a function. A field can have one, since errors are keyed by name. */
export const Satisfies = (fault: Fault): PropertyDecorator =>
  ValidateBy(
    {
      name: 'satisfies',
      validator: { validate: (value) => !fault(value), defaultMessage: () => 'is not valid' },
    },
    withFault(fault),
  );

/** One declaration gives a request field its OpenAPI schema, its tidying and its validation. */
export function Field(description: string, example: unknown, spec: FieldSpec): PropertyDecorator {
  const required = !spec.optional && spec.default === undefined;
  const declaration: FieldDeclaration = { description, example, spec };
  const checks = [...(spec.checks ?? [])];
  if (spec.fault) checks.push(Satisfies(spec.fault));
  return applyDecorators(
    ApiProperty({ description, example, required, default: spec.default, ...spec.schema }),
    // Kept in class-validator's metadata, which subclasses and Swagger's mapped types inherit.
    Allow({ context: { declaration } }),
    // Unlike `IsOptional`, this also replaces the condition of a field that is declared again.
    ValidateIf((_request, value) => !spec.optional || value !== undefined),
    IsDefined(withFault('is required')),
    ...checks,
  );
}

/** What class-validator applies to a class, inherited rules included. */
export const validationRulesOf = (Dto: DtoClass) =>
  getMetadataStorage().getTargetValidationMetadatas(Dto, Dto.name, false, false);

const cachedFields = new Map<DtoClass, Map<string, FieldDeclaration>>();

/** The fields of a request class, in the order of its OpenAPI schema. */
export function fieldsOf(Dto: DtoClass): Map<string, FieldDeclaration> {
  const fields = cachedFields.get(Dto) ?? readFields(Dto);
  cachedFields.set(Dto, fields);
  return fields;
}

function readFields(Dto: DtoClass): Map<string, FieldDeclaration> {
  const fields = new Map<string, FieldDeclaration>();
  for (const { propertyName: name, context } of validationRulesOf(Dto)) {
    const { declaration } = (context ?? {}) as { declaration?: FieldDeclaration };
    if (!declaration) continue;
    if (fields.has(name)) {
      // class-validator would apply both, and so ignore whatever the later one relaxes.
      throw new Error(`${Dto.name} inherits ${name} twice. Leave one out with OmitType.`);
    }
    fields.set(name, declaration);
  }
  const prototype = Dto.prototype as object;
  const order = Reflect.getMetadata(DECORATORS.API_MODEL_PROPERTIES_ARRAY, prototype) as string[];
  return new Map([...fields].sort(([a], [b]) => order.indexOf(`:${a}`) - order.indexOf(`:${b}`)));
}

export { isRecord } from '#text';
