// What Swagger's mapped types (`OmitType`, `IntersectionType`) do not cover.
import { Field, fieldsOf } from './field.js';
import type { DtoClass } from './field.js';
import { lookalikesOf, Refuses } from './unknown-fields.js';

/**
 * The request class of an update, in which a field that is left out stays as it is. Swagger's
 * `PartialType` keeps each default, which would reset the field.
 */
export function AllOptional<Dto extends object>(Source: DtoClass<Dto>): DtoClass<Partial<Dto>> {
  @Refuses(...lookalikesOf(Source))
  class Update {}

  for (const [name, { description, example, spec }] of fieldsOf(Source)) {
    // The compiler records this for a declared field. Swagger needs it where a schema has no type.
    Reflect.defineMetadata('design:type', Object, Update.prototype, name);
    const optional = { ...spec, optional: true, default: undefined };
    Field(description, example, optional)(Update.prototype, name);
  }
  return Update;
}

/** Those of a request's values that are fields of `Part`. */
export function partOf<Part extends object, Whole extends Partial<Part>>(
  Part: DtoClass<Part>,
  request: Whole,
) {
  const fields = fieldsOf(Part);
  const entries = Object.entries(request).filter(([name]) => fields.has(name));
  return Object.fromEntries(entries) as Pick<Whole, keyof Part & keyof Whole>;
}
