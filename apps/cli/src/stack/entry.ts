import type { Document } from '../yaml-documents.js';
import type { Path } from '../remote/values.js';
import type { Row } from '../terminal/print.js';
import type { AUTOSCALER, KindName, Referable } from './kinds.js';

export const SOURCES = ['database', 'cache', 'api_key', 'env'] as const;

export type ValueSource = Partial<Record<(typeof SOURCES)[number], string>>;

export interface Reference {
  kind: Referable;
  name: string;
  path: Path;
}

export interface Entry extends Pick<Document, 'locationOf'> {
  kind: KindName | typeof AUTOSCALER;
  /** An autoscaler has the name of its group. */
  name: string;
  /** The body of the request that creates the resource. */
  fields: Row;
  references: Reference[];
  /** An autoscaler's `spec` and annotations, as the server would show them. */
  shown?: Row;
  /** Fields that are set when a group is created, and that its autoscaler controls from then on. */
  autoscaledFields?: string[];
}

export const keyOf = ({ kind, name }: { kind: string; name: string }): string =>
  `${kind} ${name.trim().toLowerCase()}`;

/** Splits a field's name as the API gives it, such as `secrets[0].env`. */
export const pathIn = (field: string): Path => field.split(/[.[\]]+/).filter(Boolean);
