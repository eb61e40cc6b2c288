// The requests that carry out an entry.
import { validateInput } from '#platform';
import type { DtoClass } from '#platform';
import { CloneDatabaseDto } from '#resources/datastores';
import type { Entry, Fields } from './entry.js';
import { KINDS } from './kinds.js';
import { ownFieldsOf } from './schemas.js';

/** An image is named after its group, as far as an image's name allows. */
export const imageNameOf = (name: string): string =>
  (name.toLowerCase().match(/[a-z\d]+/g) ?? ['app']).join('-');

/** Validates the fields as the kind's route would, and throws the same errors. */
export function creationRequestOf({ kind, name, fields }: Entry): object {
  const own = ownFieldsOf(kind);
  const body: Fields = Object.fromEntries(
    Object.entries(fields).filter(([field, value]) => value !== undefined && !own.includes(field)),
  );
  if (kind === 'Build') body.name = imageNameOf(name);
  if (fields.clone_of) delete body.engine;
  const Dto: DtoClass | undefined = fields.clone_of ? CloneDatabaseDto : KINDS[kind].Create;
  return Dto ? validateInput(Dto, body) : body;
}
