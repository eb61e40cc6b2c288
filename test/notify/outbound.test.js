import { Outbound, withContext } from '#platform';
import { Endpoint, hold, redirect, reply, useEndpoint } from '../support/endpoint.js';
import { eventually } from '../support/index.js';

const near = useEndpoint();
const other = useEndpoint();
/** A server of this test too, at an address that `open` does not allow. */
const barred = useEndpoint('127.0.0.2');
const open = new Outbound(['127.0.0.1']);
const closed = new Outbound([]);
afterAll(() => Promise.all([open, closed].map((guard) => guard.onApplicationShutdown())));

const USUAL = { method: 'POST', timeoutMs: 20_000, maxResponseBytes: 100, followsRedirects: true };
const send = (url, more, guard = open) => guard.send({ ...USUAL, url, ...more });
const REFUSED = {
  isSuccess: false,
  statusCode: 0,
  response: expect.stringMatching(/is loopback.*CLOUDYARD_OUTBOUND_ALLOW/),
};

test.each(['127.0.0.1', 'localhost', '2130706433', '0x7f.1'])(
  'the host %s is reached only once it is allowed',
  async (host) => {
    const route = near.route();
    const url = route.url.replace('127.0.0.1', host);
    expect(await send(url, {}, closed)).toMatchObject(REFUSED);
    expect(await send(url.replace('http', 'https'), {}, closed)).toMatchObject(REFUSED);
    expect(route.requests).toEqual([]);
    expect(await send(url)).toMatchObject({ isSuccess: true, statusCode: 200, response: 'ok' });
  },
);

test('a status counts although its body is cut off', async () => {
  const route = near.route((response) => response.write('half', () => response.destroy()));
  expect(await send(route.url)).toMatchObject({ isSuccess: true, statusCode: 200 });
});

test('a redirect to an address that is not allowed is refused', async () => {
  const inner = barred.route();
  expect(await send(near.route(redirect(307, inner.url)).url)).toMatchObject(REFUSED);
  expect(inner.requests).toEqual([]);
});

test('a redirect carries the body to another origin, but no login and no signature', async () => {
  const last = other.route();
  const first = near.route(redirect(307, last.url));
  const more = { body: '{"a": 1}', credentials: { signature: 'signed' } };
  expect(await send(first.url.replace('//', '//me:pw@'), more)).toMatchObject({ statusCode: 200 });
  const [sent] = first.requests;
  const [carried] = last.requests;
  const authorization = `Basic ${btoa('me:pw')}`;
  expect(sent.headers).toMatchObject({ authorization, signature: 'signed' });
  expect([carried.body, carried.headers['content-type']]).toEqual([more.body, 'application/json']);
  expect(Object.keys(carried.headers).join()).not.toMatch(/authorization|signature/);
});

test('five redirects are followed, or none if the caller says so', async () => {
  const loop = near.route(redirect(302, '?again'));
  expect((await send(loop.url)).response).toBe('The target redirected more than 5 times.');
  expect(loop.requests).toHaveLength(6);
  const stopped = await send(loop.url, { followsRedirects: false });
  expect(stopped).toMatchObject({ isSuccess: false, statusCode: 302 });
});

test('an answer without end is cut at the limit, between characters, and hung up on', async () => {
  const route = near.route((response) => response.write(`\0${'é'.repeat(5000)}`));
  expect((await send(route.url)).response).toBe(`\uFFFD${'é'.repeat(49)}`);
  await eventually(() => route.requests[0].response.closed);
});

test.each([
  ['never begins', hold, [0, 'The target did not answer within 0.5 s.']],
  ['never ends', (response) => response.write('so far'), [200, 'so far']],
])('an answer that %s is given up at the time limit', async (_, answer, expected) => {
  const route = near.route(answer);
  const { statusCode, response } = await send(route.url, { timeoutMs: 500 });
  expect([statusCode, response]).toEqual(expected);
  await eventually(() => route.requests.every((request) => request.response.closed));
});

test('a failure is explained without any part of the URL, and nothing is sent again', async () => {
  const rude = near.route((response) => response.destroy());
  const { response } = await send(`${rude.url}?token=hidden`, { method: 'GET' });
  expect(response).toBe('The target closed the connection (UND_ERR_SOCKET).');
  expect(rude.requests).toHaveLength(1);

  const noTls = await send(near.route(reply(200)).url.replace('http', 'https'));
  expect(noTls.response).toMatch(/^The request failed \(\w+\)\.$/);

  const stopped = new Endpoint();
  await stopped.start('127.0.0.1');
  stopped.stop();
  const refused = await send(stopped.url);
  expect(refused.response).toBe('The target refused the connection (ECONNREFUSED).');
});

test('work that loses its lease hangs up, and gets no reply to record', async () => {
  const route = near.route(hold);
  const lease = new AbortController();
  const sending = withContext({ signal: lease.signal }, () => send(route.url));
  const [request] = await route.received(1);
  lease.abort(new Error('lost'));
  await expect(sending).rejects.toThrow('lost');
  await eventually(() => request.response.closed);
});
