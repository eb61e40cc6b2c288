import { isDeepStrictEqual } from 'node:util';

/** Without the fields that are undefined, so that spreading it overwrites nothing with those. */
export const definedIn = <Fields extends object>(fields: Fields): Partial<Fields> =>
  Object.fromEntries(
    Object.entries(fields).filter(([, value]) => value !== undefined),
  ) as Partial<Fields>;

/** Whether writing `fields` would change `row`. */
export const wouldChange = <Row extends object>(row: Row, fields: Partial<Row>): boolean =>
  Object.entries(fields).some(([name, value]) => !isDeepStrictEqual(row[name as keyof Row], value));
