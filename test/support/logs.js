import { eventually } from './wait.js';

/** Every entry that a search finds, oldest first. Without `ref` it searches all of the tenant's logs. */
export async function entriesOf(user, ref, query = {}) {
  const entries = [];
  for (let cursor; ;) {
    const params = new URLSearchParams({
      order: 'oldest',
      limit: 10_000,
      ...query,
      ...(cursor && { cursor }),
    });
    const page = await user.get(`/logs${ref ? `/${ref}` : ''}?${params}`);
    entries.push(...page.entries);
    cursor = page.next_cursor;
    if (!cursor) return entries;
  }
}

export const messagesOf = async (...search) =>
  (await entriesOf(...search)).map(({ message }) => message);

/** Resolves to a log's messages once it has this one. */
export const untilLogged = (user, ref, message, options) =>
  eventually(async () => {
    const { total } = await user.get(`/logs/${ref}?limit=1&search=${encodeURIComponent(message)}`);
    return total > 0 && messagesOf(user, ref);
  }, options);

/** Each writer's messages, by its name. */
export function byWriter(entries) {
  const writers = {};
  for (const { resource_name, message } of entries) (writers[resource_name] ??= []).push(message);
  return writers;
}

export const numbered = (count, from = 1) => Array.from({ length: count }, (_, n) => `${from + n}`);
