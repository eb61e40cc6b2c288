import { InvalidValue, isRecord, nameOf } from '#text';
import type { Path } from '#text';
import { ApiError } from '#platform';
import type { KindName, Referable } from './kinds.js';

export type Fields = Record<string, unknown>;

export const SOURCES = ['database', 'cache', 'api_key', 'env'] as const;
export type ValueSource = Partial<Record<(typeof SOURCES)[number], string>>;

export interface Reference {
  kind: Referable;
  name: string;
  /** The field that makes it. */
  path: Path;
  /** The resource must be ready first, whatever its kind. */
  isAwaited?: boolean;
}

/** One resource of a stack, as the stack wants it. */
export interface Entry {
  kind: KindName;
  /** An autoscaler has the name of its group. */
  name: string;
  /** The index of its document in the request's `resources`. */
  at: number;
  /** For an entry that a field of that document implies, such as a domain: the field. */
  origin?: Path;
  /** The body of the request that creates it, and the fields that only a stack has. */
  fields: Fields;
  references: Reference[];
  /** Fields that are never compared: defaults, and those that an autoscaler controls. */
  setOnce?: string[];
  /** An autoscaler's `spec` and annotations, as the API would show them. */
  shown?: Fields;
}

export const keyOf = ({ kind, name }: { kind: string; name: string }): string =>
  `${kind} ${name.trim().toLowerCase()}`;

export const sourceOf = ({ fields }: Entry): ValueSource => fields.value_from ?? {};

/** The map or the list that holds the last step of `path`. */
export function parentAt(fields: Fields, path: Path): Record<string | number, unknown> | undefined {
  const step = (value: unknown, key: string | number): unknown =>
    isRecord(value) || Array.isArray(value) ? Reflect.get(value, key) : undefined;
  return path.slice(0, -1).reduce(step, fields) as Fields | undefined;
}

/** Where a fault is in the request, as in `resources[2].port`. */
export const placeOf = ({ at, origin }: Pick<Entry, 'at' | 'origin'>, path: Path = []): string =>
  nameOf(['resources', at, ...(origin ?? path)]);

/** Collects the faults of a stack, so that one answer names them all. */
export class Faults {
  private readonly byPlace = new Map<string, string>();

  add(entry: Pick<Entry, 'at' | 'origin'>, path: Path, fault: string): void {
    const place = placeOf(entry, path);
    const text = entry.origin && path.length > 0 ? `has a ${nameOf(path)} that ${fault}` : fault;
    if (!this.byPlace.has(place)) this.byPlace.set(place, text);
  }

  /** Gives what `read` returns, or nothing if it throws an `InvalidValue`. */
  collecting<T>(entry: Pick<Entry, 'at' | 'origin'>, read: () => T): T[] {
    try {
      return [read()];
    } catch (error) {
      if (!(error instanceof InvalidValue)) throw error;
      this.add(entry, error.path, error.message);
      return [];
    }
  }

  throwIfAny(): void {
    if (this.byPlace.size === 0) return;
    const message = [...this.byPlace].map(([place, fault]) => `${place} ${fault}`).join('; ');
    throw new ApiError('INVALID_INPUT', message, { fields: Object.fromEntries(this.byPlace) });
  }
}

/** The first field that a refusal names, and what it says of it. */
export const firstFaultOf = ({ details, message }: ApiError): [field: string, fault: string] =>
  Object.entries((details?.fields ?? {}) as Record<string, string>)[0] ?? ['', message];
