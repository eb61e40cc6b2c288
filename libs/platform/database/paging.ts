import { LessThan, MoreThan } from 'typeorm';
import type { FindOptionsOrder, FindOptionsWhere, Repository } from 'typeorm';
import { invalidField } from '../errors/errors.js';
import { Int, Text } from '../http/fields.js';

export const DEFAULT_PAGE_ROWS = 200;
export const MAX_PAGE_ROWS = 1000;

export class PageQuery {
  @Int('The most items to return.', 50, { min: 1, max: MAX_PAGE_ROWS, default: DEFAULT_PAGE_ROWS })
  limit!: number;

  @Text('`meta.next_cursor` of the page before.', '', { max: 200, optional: true })
  cursor?: string;
}

export class Page<Item> {
  constructor(
    readonly items: Item[],
    readonly nextCursor?: string,
  ) {}

  map<View>(view: (item: Item) => View): Page<View> {
    return new Page(this.items.map(view), this.nextCursor);
  }
}

export interface PageOptions<Row> {
  where?: FindOptionsWhere<Row>;
  newestFirst?: boolean;
}

/** Pages by position, not by offset, so that rows made or deleted meanwhile shift nothing. */
export async function pageOf<Row extends { position: number }>(
  table: Repository<Row>,
  { limit, cursor }: PageQuery,
  { where, newestFirst }: PageOptions<Row> = {},
): Promise<Page<Row>> {
  const beyond = newestFirst ? LessThan : MoreThan;
  const rows = await table.find({
    where: {
      ...where,
      ...(cursor && { position: beyond(decode(cursor)) }),
    } as FindOptionsWhere<Row>,
    order: { position: newestFirst ? 'DESC' : 'ASC' } as FindOptionsOrder<Row>,
    take: limit + 1,
  });
  const last = rows.length > limit ? rows[limit - 1] : undefined;
  return new Page(rows.slice(0, limit), last && encode(last.position));
}

/** Pages a list that is fixed in code. */
export function pageOfList<Item>(items: readonly Item[], { limit, cursor }: PageQuery): Page<Item> {
  const start = cursor ? decode(cursor) : 0;
  const end = start + limit;
  return new Page(items.slice(start, end), end < items.length ? encode(end) : undefined);
}

const encode = (position: number) => Buffer.from(`at:${position}`).toString('base64url');

function decode(cursor: string): number {
  const position = /^at:(\d{1,15})$/.exec(Buffer.from(cursor, 'base64url').toString())?.[1];
  if (!position) throw invalidField('cursor', 'must be the meta.next_cursor of an earlier page');
  return Number(position);
}
