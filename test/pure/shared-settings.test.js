import { readConfiguration } from '#platform';

const KEY = Buffer.alloc(32).toString('base64');
const serversOf = (urls) =>
  readConfiguration({
    DATABASE_URL: 'postgres://db',
    REDIS_URL: 'redis://cache',
    CLOUDYARD_MASTER_KEY: KEY,
    CLOUDYARD_WORKER_KEY: KEY,
    CLOUDYARD_SHARED_POSTGRES_URLS: urls,
  }).worker.CLOUDYARD_SHARED_POSTGRES_URLS;

test("a shared server's URL gives its name, its capacity and where tenants connect", () => {
  const second = 'postgresql://a:b@[::1]:6000/c?sslmode=require';
  expect(
    serversOf(`postgres://a:b@one/c, ${second}&name=two&capacity=0&public=db.example`),
  ).toEqual([
    { url: 'postgres://a:b@one:5432/c', name: 'one:5432', capacity: 500, host: 'one', port: 5432 },
    { url: second, name: 'two', capacity: 0, host: 'db.example', port: 6000 },
  ]);
});

test.each([
  'mysql://a:hidden@one',
  'postgres://a:hidden@one?capacity=many',
  'postgres://one?user=a&password=hidden',
  'postgres://a:hidden@one,postgres://b:hidden@one:5432',
])('%s is refused, and its password is not quoted', (urls) => {
  expect(() => serversOf(urls)).toThrow(/CLOUDYARD_SHARED_POSTGRES_URLS (must be URLs|lists a)/);
  expect(() => serversOf(urls)).not.toThrow(/hidden/);
});
