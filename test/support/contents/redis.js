// Fills a cache with every type in each of its encodings, and reads all of it back.
import fc from 'fast-check';
import { Redis } from 'ioredis';
import { bytes, draw, integerOf, largeValue, SEED, text } from './draws.js';

/** Past every limit of Redis's compact encodings. */
const MANY = 600;
const IN_2100_MS = 4_102_444_800_123;
const LIBRARY = "#!lua name=sums\nredis.register_function('one', function() return 1 end)";
const OTHER_DATABASE = 3;

async function withClient(url, use) {
  const client = new Redis(url, {
    lazyConnect: true,
    enableReadyCheck: false,
    disableClientInfo: true,
    retryStrategy: null,
    protocol: 2,
  });
  // A failure also rejects the command that it cut short.
  client.on('error', () => {});
  try {
    await client.connect();
    return await use((...words) => client.callBuffer(...words));
  } finally {
    client.disconnect();
  }
}

/** Each has its key as the second word. */
function commandsOf(seed) {
  const values = (count) => draw(bytes(), seed, count);
  const score = fc.double({ noNaN: true }).map((it) => String(it).replace('Infinity', 'inf'));
  const scored = (count) => draw(fc.tuple(score, bytes()), seed, count).flat();
  const numbers = (count) => draw(integerOf(64), seed, count).map(String);
  const sizes = Object.entries({ small: 6, large: MANY });
  return [
    ...draw(fc.tuple(text, bytes()), seed).map(([key, value]) => ['SET', `text ${key}`, value]),
    ['SET', Buffer.from([0xff, 0, 0xfe, 10]), 'under a binary key'],
    ['SET', 'integer', numbers(1)[0]],
    ['SET', 'large', largeValue(seed)],
    ['SET', 'expiring', 'later', 'PXAT', IN_2100_MS],
    ['SETBIT', 'bitmap', 70_001, 1],
    ['GEOADD', 'places', 13.361389, 38.115556, 'Palermo'],
    ...sizes.flatMap(([size, count]) => [
      ['RPUSH', `${size} list`, ...values(count)],
      ['SADD', `${size} set`, ...values(count)],
      ['SADD', `${size} set of integers`, ...numbers(count)],
      ['HSET', `${size} hash`, ...values(2 * count)],
      ['ZADD', `${size} sorted set`, ...scored(count)],
      ['PFADD', `${size} hyperloglog`, ...numbers(10 * count)],
    ]),
    ['PEXPIREAT', 'small hash', IN_2100_MS],
    ...values(6).map((value, n) => ['XADD', 'stream', `${n + 1}-1`, 'field', value]),
    ['XDEL', 'stream', '6-1'],
    ['XADD', 'empty stream', 'MAXLEN', 0, '7-7', 'field', 'value'],
  ];
}

const prefixed = (prefix, key) => Buffer.concat([Buffer.from(prefix), Buffer.from(key)]);

/**
 * Resolves to its keys, without the prefix. With no prefix it has the whole server, and also
 * loads a function and uses a second database.
 */
export const fillRedis = (url, { prefix = '', seed = SEED } = {}) =>
  withClient(url, async (call) => {
    const commands = commandsOf(seed);
    for (const [name, key, ...rest] of commands) await call(name, prefixed(prefix, key), ...rest);
    const stream = `${prefix}stream`;
    await call('XGROUP', 'CREATE', stream, 'readers', 0);
    await call('XREADGROUP', 'GROUP', 'readers', 'first', 'COUNT', 3, 'STREAMS', stream, '>');
    await call('XACK', stream, 'readers', '2-1');
    await call('XGROUP', 'CREATECONSUMER', stream, 'readers', 'idle');
    if (!prefix) {
      await call('FUNCTION', 'LOAD', 'REPLACE', LIBRARY);
      await call('SELECT', OTHER_DATABASE);
      await call('SET', 'elsewhere', 'in another database');
    }
    return commands.map(([, key]) => Buffer.from(key));
  });

/** One character for each byte, so that nothing is lost. */
function spelled(reply) {
  if (Array.isArray(reply)) return reply.map(spelled);
  return Buffer.isBuffer(reply) ? reply.toString('latin1') : reply;
}

const pairsOf = (list) => list.flatMap((it, n) => (n % 2 ? [] : [[it, list[n + 1]]]));

/** Without the sizes of its radix tree, and the times at which its consumers were last seen. */
async function readStream(ask, key) {
  const recordOf = (list) => Object.fromEntries(pairsOf(list));
  const stream = recordOf(await ask('XINFO', 'STREAM', key, 'FULL', 'COUNT', 0));
  const groups = stream.groups.map(recordOf).map((group) => ({
    ...group,
    consumers: group.consumers.map(recordOf).map(({ name, pending }) => ({ name, pending })),
  }));
  return { ...stream, groups, 'radix-tree-keys': null, 'radix-tree-nodes': null };
}

const READERS = {
  none: () => null,
  string: (ask, key) => ask('GET', key),
  list: (ask, key) => ask('LRANGE', key, 0, -1),
  set: async (ask, key) => (await ask('SMEMBERS', key)).sort(),
  hash: async (ask, key) => pairsOf(await ask('HGETALL', key)).sort(),
  zset: (ask, key) => ask('ZRANGE', key, 0, -1, 'WITHSCORES'),
  stream: readStream,
};

/** By key. With a prefix it reads the `keys` that `fillRedis` gave, since a share cannot list its own. */
export const readRedis = (url, { prefix = '', keys } = {}) =>
  withClient(url, async (call) => {
    const ask = async (...words) => spelled(await call(...words));
    const contents = prefix ? {} : { functions: await ask('FUNCTION', 'LIST', 'WITHCODE') };
    for (const database of prefix ? [0] : [0, OTHER_DATABASE]) {
      if (!prefix) await call('SELECT', database);
      for (const name of prefix ? keys : await call('KEYS', '*')) {
        const key = prefixed(prefix, name);
        const type = await ask('TYPE', key);
        const [value, expiry] = [await READERS[type](ask, key), await ask('PEXPIRETIME', key)];
        contents[`${database} ${spelled(name)}`] = { type, value, expiry };
      }
    }
    return contents;
  });
