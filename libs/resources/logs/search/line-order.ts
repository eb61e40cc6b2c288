// The order of a search's lines, and how many make a page. A thread loads this file.

export const ORDERS = ['newest', 'oldest'] as const;
export type Order = (typeof ORDERS)[number];

/** A search stops counting here. It is also the most lines of a page. */
export const MAX_COUNTED = 10_000;
const MAX_PAGE_CHARACTERS = 8 * 1024 * 1024;

/** A line's place among all lines. The lines of one container never go back in time. */
export interface Place {
  at: string;
  logId: string;
  number: number;
}

const compareText = (one: string, other: string) => (one < other ? -1 : Number(one > other));

export const compareByTime = (one: Pick<Place, 'at'>, other: Pick<Place, 'at'>): number =>
  compareText(one.at, other.at);

/** Negative if `one` comes first. */
export function comparePlaces(order: Order, one: Place, other: Place): number {
  const oldestFirst =
    compareByTime(one, other) || compareText(one.logId, other.logId) || one.number - other.number;
  return order === 'oldest' ? oldestFirst : -oldestFirst;
}

/**
 * The first lines in `order`, up to the one that fills a page. The first page of several lists is
 * therefore the first page of their first pages.
 */
export function firstPageOf<Line extends Place & { message: string }>(
  lines: Line[],
  order: Order,
  limit: number,
): { lines: Line[]; isFull: boolean } {
  const sorted = lines.toSorted((one, other) => comparePlaces(order, one, other));
  let characters = 0;
  const last = sorted.findIndex(
    ({ message }, index) =>
      (characters += message.length) >= MAX_PAGE_CHARACTERS || index + 1 === limit,
  );
  return last < 0
    ? { lines: sorted, isFull: false }
    : { lines: sorted.slice(0, last + 1), isFull: true };
}
