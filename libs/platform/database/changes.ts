import { isDeepStrictEqual } from 'node:util';

/** Drops the undefined fields, so that spreading the result overwrites nothing with them. */
export const definedIn = <Fields extends object>(fields: Fields): Partial<Fields> =>
  Object.fromEntries(
    Object.entries(fields).filter(([, value]) => value !== undefined),
  ) as Partial<Fields>;

/** Whether writing `fields` would change `row`. */
export const wouldChange = <Row extends object>(row: Row, fields: Partial<Row>): boolean =>
  Object.entries(fields).some(([name, value]) => !isDeepStrictEqual(row[name as keyof Row], value));

/** The old and the new value of each field that differs, for an event's metadata. */
export function changedFields<Fields extends object>(before: Fields, after: Fields) {
  const names = Object.keys({ ...before, ...after }) as (keyof Fields & string)[];
  return Object.fromEntries(
    names
      .filter((name) => !isDeepStrictEqual(before[name], after[name]))
      .map((name) => [name, { from: before[name] ?? null, to: after[name] ?? null }]),
  );
}

/** A value as a JSON column gives it back: without undefined fields, and with dates as text. */
export const asStored = (value: unknown): unknown => JSON.parse(JSON.stringify(value));
