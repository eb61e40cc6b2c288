import { setTimeout as sleep } from 'node:timers/promises';
import type { Client, Schemas } from '#client';
import { disableFetchTimeouts, shouldReconnect } from '../remote/streams.js';

const PAGE_LINES = 10_000;
const RECONNECT_MS = 250;

export type Entry = Schemas['LogEntryDto'];
type Page = Schemas['LogPageDto'];
type Show = (entries: Entry[]) => Promise<void>;

export interface LogQuery {
  /** Without this, all of the tenant's logs are read. */
  resource?: string;
  filter: { resource_type?: string; pattern?: string; ignore_case?: boolean };
  range: { start_time?: string; end_time?: string };
}

async function pageOf(
  client: Client,
  { resource, filter, range }: LogQuery,
  paging: object,
): Promise<Page> {
  const route = resource === undefined ? 'GET /logs' : 'GET /logs/{resource_id}';
  const request = {
    path: { resource_id: resource ?? '' },
    query: { ...filter, ...range, ...paging },
  };
  return (await client.answer(route, request)).data as Page;
}

/** Shows all lines, oldest first. Resolves to the position from which the log can be followed. */
export async function showAll(client: Client, query: LogQuery, show: Show) {
  for (let cursor: string | undefined; ;) {
    const page = await pageOf(client, query, { order: 'oldest', limit: PAGE_LINES, cursor });
    await show(page.entries);
    cursor = page.next_cursor;
    if (!cursor) return { position: page.position, hasOlder: false };
  }
}

/** As `showAll`, for the last `count` lines. */
export async function showLast(client: Client, query: LogQuery, count: number, show: Show) {
  let newestFirst: Entry[] = [];
  for (let cursor: string | undefined; ;) {
    const limit = Math.min(Math.max(count - newestFirst.length, 1), PAGE_LINES);
    const page = await pageOf(client, query, { order: 'newest', limit, cursor });
    newestFirst = newestFirst.concat(page.entries);
    cursor = page.next_cursor;
    if (cursor && newestFirst.length < count) continue;
    await show(newestFirst.slice(0, count).reverse());
    return { position: page.position, hasOlder: cursor !== undefined };
  }
}

/** Never resolves. An api that shuts down ends its streams, so it connects again where it broke off. */
export async function follow(
  client: Client,
  { resource, filter }: LogQuery,
  from: number | undefined,
  show: Show,
) {
  let position = from;
  await disableFetchTimeouts();
  for (let heardMs = Date.now(); ; await sleep(RECONNECT_MS)) {
    const request = {
      path: { resource_id: resource ?? '' },
      query: { ...filter, position } as object,
    };
    let rest = '';
    try {
      for await (const text of client.stream('GET /logs/{resource_id}/stream', request)) {
        const events = (rest + text).split('\n\n');
        rest = events.pop() ?? '';
        const fields = events.map((event) => /^id: (\d+)(?:\ndata: (.*))?$/s.exec(event) ?? []);
        await show(fields.flatMap(([, , data]) => (data ? [JSON.parse(data) as Entry] : [])));
        position = Number(fields.at(-1)?.[1] ?? position);
        heardMs = Date.now();
      }
    } catch (error) {
      if (!shouldReconnect(error, heardMs)) throw error;
    }
  }
}
