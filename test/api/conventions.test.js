import { refusal, times, TOOLBOX, useCloud } from '../support/index.js';

// Nothing here needs to run, so there is no worker.
const cloud = useCloud({ roles: ['api'], docker: false });
let user;
beforeEach(async () => (user = await cloud.newUser()));

async function send(path, body, headers = {}) {
  const response = await fetch(user.url + path, {
    method: 'POST',
    headers: { ...user.headers, ...headers },
    body,
  });
  return { status: response.status, body: await response.json() };
}

const utf16be = (text) => Buffer.from(text, 'utf16le').swap16();
const JSON_TEXT = '{\r\n  "name": "  Café  "\r\n}\r\n';

test.each([
  ['labelled as a form', JSON_TEXT, { 'Content-Type': 'application/x-www-form-urlencoded' }],
  ['with no label', Buffer.from(JSON_TEXT)],
  ['with a byte-order mark', `\uFEFF${JSON_TEXT}`, { 'Content-Type': 'application/json' }],
  ['in UTF-16 LE', Buffer.from(`\uFEFF${JSON_TEXT}`, 'utf16le')],
  ['in UTF-16 BE', utf16be(`\uFEFF${JSON_TEXT}`)],
  ['in UTF-16 without a mark', Buffer.from(JSON_TEXT, 'utf16le')],
])('a body %s reads as clean JSON does', async (_how, body, headers = undefined) => {
  expect(await send('/auth/keys', body, headers)).toMatchObject({
    status: 201,
    body: { data: { name: 'Café' } },
  });
});

const nested = (levels) => `{"name":"a","x":${'['.repeat(levels - 1)}${']'.repeat(levels - 1)}}`;

test.each([
  ['broken JSON', '{"name": "a",}', 400, /not valid JSON at character 13/],
  ['a list', '[]', 400, /must be a JSON object/],
  ['Latin-1', Buffer.from('{"name":"café"}', 'latin1'), 400, /Save it as UTF-8/],
  ['half a surrogate pair', '{"name":"\\ud800"}', 400, /name must be valid Unicode/],
  ['a key named __proto__', '{"name":"a","__proto__":{}}', 400, /__proto__/],
  ['a number past all range', '{"name":"a","expires_in_days":1e999}', 400, /expires_in_days/],
  ['65 levels', nested(65), 400, /deeper than the limit of 64/],
  ['over 1 MiB', JSON.stringify({ name: 'x'.repeat(1024 * 1024) }), 413, /limit of 1048576 bytes/],
])('a body of %s is refused with its cause', async (_what, body, status, message) => {
  expect(refusal(await send('/auth/keys', body))).toMatchObject({
    status,
    message: expect.stringMatching(message),
  });
  expect(await user.get('/auth/keys')).toHaveLength(1);
});

test('an unknown field is named in a warning, even at 64 levels', async () => {
  const { status, body } = await send('/auth/keys', nested(64));
  expect([status, body.meta.warnings]).toEqual([201, ['Unknown field "x" was ignored.']]);
});

test('so is a field sent to a route that takes no body', async () => {
  const { status, body } = await send('/elastic-ips', '{"public_ip": "127.0.10.50"}');
  expect([status, body.meta.warnings]).toEqual([201, ['Unknown field "public_ip" was ignored.']]);
});

test.each([
  [{ instanceType: 'basic-1' }, 400, /instanceType must be spelt instance_type/],
  [{ name: 'no spaces' }, 400, /name must be letters/],
  [{ name: crypto.randomUUID() }, 400, /name must not be a UUID/],
  [{ image: '../containers/json' }, 400, /image must be an image name/],
  [{ instance_type: 'huge' }, 400, /instance_type must be one of basic-1/],
  [{ ports: '80' }, 400, /ports must be TCP ports as host:container/],
  [{ ports: '70000:80' }, 400, /ports must be/],
  [{ ports: '81:80,81:82' }, 400, /host port 81 twice/],
  [{ ports: '0:80,'.repeat(11) }, 409, /limit is 10/],
  [{ env: ['hunter2'] }, 400, /^env item 1 must be of the form NAME=value$/],
  [{ readiness_check: { port: 80, path: 'x' } }, 400, /readiness_check.path/],
  [{ volumes: [{ volume_id: 'a', mount_path: '/a' }] }, 404, /no volume "a"/],
  [{ vpc_id: 'nowhere' }, 404, /no VPC "nowhere"/],
])('a launch with %j is refused, and nothing is half made', async (fields, status, message) => {
  const response = await user.try.post('/instances', { name: 'web', image: TOOLBOX, ...fields });
  expect(refusal(response)).toMatchObject({ status, message: expect.stringMatching(message) });
  expect([await user.get('/instances'), await user.get('/vpcs')]).toEqual([[], []]);
});

test('stray spaces, letter case, empty ids and zeros give the clean result', async () => {
  const instance = await user.post('/instances', {
    name: ' Web ',
    image: ` ${TOOLBOX}\r\n`,
    instance_type: 'Basic-1',
    ports: ' 0 : 80/TCP, ',
    vpc_id: '',
    subnet_id: null,
    cpu_limit: 0,
    memory_limit: 0,
    volumes: [],
  });
  expect(instance).toMatchObject({ name: 'Web', image: TOOLBOX, instance_type: 'basic-1' });
  expect((await user.get('/instances/wEB/')).id).toBe(instance.id);
  expect((await user.get(`/instances/${instance.id.toUpperCase()}`)).id).toBe(instance.id);
});

test('while no worker runs, an answer says that the change has not happened yet', async () => {
  await user.post('/instances', { name: 'web', image: TOOLBOX });
  const answer = await user.post('/instances/web/stop', {}, { Prefer: 'wait=1' });
  expect(answer).toMatchObject({ settled: false, status: 'STARTING' });
  expect((await user.try.post('/instances/web/stop', {}, { Prefer: 'wait=121' })).status).toBe(400);
});

test('pages hold every row once, whatever is deleted meanwhile', async () => {
  const made = await times(7, (n) => user.post('/auth/keys', { name: `key-${n}` }));
  const seen = [];
  for (let cursor = ''; cursor !== undefined;) {
    const { body } = await user.try.get(`/auth/keys?limit=3&cursor=${cursor}`);
    seen.push(...body.data.filter(({ name }) => name !== 'login').map(({ id }) => id));
    await user.delete(`/auth/keys/${seen.at(-1)}`);
    cursor = body.meta.next_cursor;
  }
  expect(seen.sort()).toEqual(made.map(({ id }) => id).sort());
  for (const query of ['limit=0', 'limit=1001', 'limit=many', 'cursor=junk', 'limit=1&limit=2']) {
    expect([query, (await user.try.get(`/auth/keys?${query}`)).status]).toEqual([query, 400]);
  }
});

test('a request id is echoed, and an unknown route gets the envelope too', async () => {
  const { status, body, headers } = await user.try.get('/nowhere', undefined, {
    'X-Request-ID': 'r-1',
  });
  expect([status, body.error.code, body.meta.request_id]).toEqual([404, 'NOT_FOUND', 'r-1']);
  expect(headers['x-request-id']).toBe('r-1');
  expect((await user.try.get('/vpcs', undefined, { 'X-Tenant-ID': 'mine' })).status).toBe(400);
});

test('a web page cannot drive the api, by a name of its own or across origins', async () => {
  const statusWith = async (headers) => (await user.try.get('/auth/me', undefined, headers)).status;
  expect(await statusWith({ Host: 'rebound.example' })).toBe(403);
  expect(await statusWith({ Origin: 'https://page.example' })).toBe(403);
  expect(await statusWith({ Origin: user.url })).toBe(200);
});
