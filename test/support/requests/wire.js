// Writes any value where HTTP has room only for some text.

/** No more than this fits in the head of a request. */
const MAX_HEAD_PIECE = 7000;

export const textOf = (value) =>
  typeof value === 'string' ? value : (JSON.stringify(value) ?? '');

/** A lone surrogate goes as the three bytes that a careless encoder would make of it. */
export const segmentOf = (value) =>
  Array.from(textOf(value), (it) => (it.isWellFormed() ? encodeURIComponent(it) : '%ED%A0%80'))
    .slice(0, MAX_HEAD_PIECE / '%F0%9F%98%80'.length)
    .join('');

/** A list repeats its name. */
export function queryOf(query) {
  const pairs = Object.entries(query).flatMap(([name, value]) =>
    [value ?? []]
      .flat()
      .slice(0, 2)
      .map((it) => `${segmentOf(name)}=${segmentOf(it)}`),
  );
  return pairs.length > 0 ? `?${pairs.join('&')}` : '';
}

const fieldOf = (value) =>
  Buffer.from(textOf(value))
    .toString('latin1', 0, MAX_HEAD_PIECE)
    .replace(/[^ -~\x80-\xff]/g, '')
    .trim();

export const headersOf = (headers) =>
  Object.fromEntries(
    Object.entries(headers).map(([name, it]) => [name.toLowerCase(), fieldOf(it)]),
  );
