// Request classes made of the fields of others, to be extended.
import { Field, fieldsOf, lookalikesOf, Refuses } from './field.js';
import type { DeclaredField, DtoClass } from './field.js';

function derive(
  sources: DtoClass[],
  adapt: (name: string, field: DeclaredField) => DeclaredField[],
) {
  class Derived {}
  for (const [name, field] of sources.flatMap((Dto) => [...fieldsOf(Dto.prototype as object)])) {
    for (const it of adapt(name, field)) {
      // What the compiler records of a declared field. Swagger needs it where a schema names no type.
      Reflect.defineMetadata('design:type', Object, Derived.prototype, name);
      Field(it.description, it.example, it)(Derived.prototype, name);
    }
  }
  Refuses(...sources.flatMap(lookalikesOf))(Derived);
  return Derived;
}

export const Without = <Dto extends object, Name extends keyof Dto>(
  Source: DtoClass<Dto>,
  ...names: Name[]
) =>
  derive([Source], (name, field) => (names.includes(name as Name) ? [] : [field])) as DtoClass<
    Omit<Dto, Name>
  >;

export const Both = <A extends object, B extends object>(First: DtoClass<A>, Second: DtoClass<B>) =>
  derive([First, Second], (_, field) => [field]) as DtoClass<A & B>;

/** For a change, in which what is left out stays as it is. */
export const AllOptional = <Dto extends object>(Source: DtoClass<Dto>) =>
  derive([Source], (_, field) => [{ ...field, optional: true, default: undefined }]) as DtoClass<
    Partial<Dto>
  >;

/** Those of a request's values that are fields of `Part`. */
export function partOf<Part extends object, Whole extends Partial<Part>>(
  Part: DtoClass<Part>,
  request: Whole,
) {
  const fields = fieldsOf(Part.prototype as object);
  const entries = Object.entries(request).filter(([name]) => fields.has(name));
  return Object.fromEntries(entries) as Pick<Whole, keyof Part & keyof Whole>;
}
