import { psql, redisCli } from '../support/clients.js';
import { Terminal } from '../support/command.js';
import { connectionOf, newCache, newDatabase, provision, remove } from '../support/databases.js';
import {
  eventually,
  launch,
  longTest,
  refusal,
  shell,
  until,
  useCloud,
  WAIT,
} from '../support/index.js';
import { newBucket } from '../support/objects.js';
import { bodiesOf, newQueue } from '../support/queues.js';
import { newGroup } from '../support/scaling.js';
import { newBalancer } from '../support/traffic.js';

const cloud = useCloud({
  images: process.env.CLOUDYARD_LONG_TESTS ? ['redis', 'postgres17'] : ['redis'],
  neon: Boolean(process.env.CLOUDYARD_LONG_TESTS),
});
const ONE = { desired_count: 1, stop_grace_seconds: 0 };
const IDLE = { cmd: ['sleep', '3600'] };
const PATIENT = { withinMs: 60_000 };
let user;

beforeAll(async () => {
  user = await cloud.newUser();
  await cloud.setQuota(user, { max_instances: 30, max_vcpus: 100 });
});

async function onlyMemberOf(group) {
  const [{ instance_id: id }, other] = await group.members();
  expect(other).toBeUndefined();
  return { id };
}

async function printed(instance, script) {
  const { stdout, stderr } = await shell(user, instance, script);
  return (stdout + stderr).trim();
}

const protect = (group, { id }, isOn) =>
  user.patch(`${group.path}/members/${id}`, { protected: isOn });
const replaced = (group, { id }) =>
  eventually(async () => {
    const member = await onlyMemberOf(group);
    return member.id !== id && member;
  }, PATIENT);
const refused = (attempt, words) => eventually(() => expect(attempt()).rejects.toThrow(words));

test("a cache's new password rolls the members, and the old one works until the last has gone", async () => {
  const cache = await newCache(user, { name: 'sessions' });
  const uses = [{ cache: 'sessions' }];
  const group = await newGroup(user, { ...ONE, ...IDLE, image: 'cloudyard/redis', uses });
  const old = await onlyMemberOf(group);
  const count = 'redis-cli --no-auth-warning -u "$REDIS_URL" incr visits';
  expect(await printed(old, count)).toBe('1');
  const { password, connection_string: oldUrl } = cache.connection;
  const shown = [
    await group.get(),
    await user.get(`/instances/${old.id}`),
    await group.revisions(),
  ];
  const stored = await cloud.sql('SELECT i::text FROM instances i');
  expect(JSON.stringify([shown, stored])).not.toContain(password);

  await protect(group, old, true);
  await user.post(`${cache.path}/rotate-credentials`, undefined, WAIT);
  expect((await connectionOf(user, cache)).password).not.toBe(password);
  expect(await printed(old, count)).toBe('2');
  expect(refusal(await user.try.post(`${cache.path}/rotate-credentials`))).toMatchObject({
    status: 409,
    message: expect.stringContaining('still use its previous password'),
  });

  await protect(group, old, false);
  const fresh = await replaced(group, old);
  await refused(() => redisCli(oldUrl, 'ping'), /WRONGPASS/);
  expect(await printed(fresh, count)).toBe('3');
  expect(refusal(await user.try.delete(cache.path)).message).toContain(group.name);
  await group.delete();
  await remove(user, cache);
});

longTest('members get the login of a hosted database, and another after a rotation', async () => {
  const request = { name: 'at-neon', engine: 'postgres', tier: 'hosted' };
  const db = await provision(user, '/databases', request);
  const group = await newGroup(user, { ...ONE, ...IDLE, uses: [{ database: db.name }] });
  const old = await onlyMemberOf(group);
  // The local stand-in for Neon is on loopback, which a member cannot reach.
  const oldUrl = await printed(old, 'echo "$DATABASE_URL"');
  expect([await psql(oldUrl, 'SELECT 1'), await printed(old, 'echo $PGSSLMODE')]).toEqual([
    '1',
    'require',
  ]);

  await user.post(`${db.path}/rotate-credentials`, undefined, WAIT);
  const fresh = await replaced(group, old);
  await refused(() => psql(oldUrl, 'SELECT 1'), /authentication failed/);
  expect(await psql(await printed(fresh, 'echo "$DATABASE_URL"'), 'SELECT 1')).toBe('1');
  await group.delete();
  await remove(user, db);
});

longTest('members and jobs share the tables of a bound database across rotations', async () => {
  const db = await newDatabase(user, 'postgres');
  const group = await newGroup(user, {
    ...ONE,
    ...IDLE,
    image: 'cloudyard/postgres17',
    uses: [{ database: db.name }],
    release_command: ['psql', '-c', 'CREATE TABLE notes (n int)'],
  });
  let member = await onlyMemberOf(group);
  for (const n of [1, 2]) {
    const { connection_string: oldUrl } = await connectionOf(user, db);
    await user.post(`${db.path}/rotate-credentials`, undefined, WAIT);
    member = await replaced(group, member);
    await refused(() => psql(oldUrl, 'SELECT 1'), /authentication failed|not permitted to log in/);
    const sql = `ALTER TABLE notes ADD c${n} int; CREATE TABLE t${n} (); INSERT INTO notes VALUES (${n})`;
    expect(await printed(member, `psql "$DATABASE_URL" -qc '${sql}'`)).toBe('');
    await until(user, db.path, { status_reason: '' });
  }
  const job = await group.run(['psql', '-Atqc', 'DROP TABLE t1, t2; SELECT sum(n) FROM notes']);
  expect(await group.outputOf(job)).toBe('3\n');
  expect(await group.revisions()).toHaveLength(1);
  await group.delete();
  await remove(user, db);
});

longTest(
  "a binding's key allows only that, outlasts its maker, and is changed by a rollout",
  async () => {
    const [queue] = [await newQueue(user), await newQueue(user, { name: 'other' })];
    const bucket = await newBucket(user);
    await bucket.put('note', 'stored');
    const maker = await cloud.newMember(user, 'developer');
    const { id } = await newGroup(maker, ONE);
    const uses = `--uses queue=jobs --uses bucket=${bucket.name},access=read`;
    await new Terminal(maker).run(`--tenant ${user.tenantId} group update ${id} ${uses}`);
    await user.delete(`/tenants/${user.tenantId}/members/${maker.userId}`);
    const path = `/autoscaling/groups/${id}`;
    const group = { path, members: () => user.get(`${path}/members`) };
    const old = await onlyMemberOf(group);

    const signed = (service) =>
      `curl -s --aws-sigv4 aws:amz:$AWS_REGION:${service} -u $AWS_ACCESS_KEY_ID:$AWS_SECRET_ACCESS_KEY`;
    const send = (url) =>
      `${signed('sqs')} $AWS_ENDPOINT_URL_SQS -H 'X-Amz-Target: AmazonSQS.SendMessage' -H 'Content-Type: application/x-amz-json-1.0' -d "{\\"QueueUrl\\": \\"${url}\\", \\"MessageBody\\": \\"hello\\"}"`;
    const object = `${signed('s3')} -H 'x-amz-content-sha256: UNSIGNED-PAYLOAD' $AWS_ENDPOINT_URL_S3/$S3_BUCKET/note`;
    await eventually(async () => expect(await printed(old, object)).toBe('stored'));
    expect(await printed(old, `${object} -X PUT -d changed`)).toContain('AccessDenied');
    expect(await printed(old, send('$QUEUE_URL'))).toContain('MessageId');
    expect(await printed(old, send('${QUEUE_URL%jobs}other'))).toContain('only on other resources');
    expect(bodiesOf(await queue.receive())).toEqual(['hello']);

    const holder = cloud.anonymous.with({ 'X-API-Key': await printed(old, 'echo $CLOUDYARD_KEY') });
    const statusOfOldKey = async () => (await holder.try.get('/queues/jobs')).status;
    const [account] = await user.get('/service-accounts');
    expect(refusal(await user.try.post(`/service-accounts/${account.id}/keys`)).status).toBe(409);
    await protect(group, old, true);
    await user.post(`${path}/rotate-keys`, undefined, WAIT);
    expect(await statusOfOldKey()).toBe(200);
    await protect(group, old, false);
    const fresh = await replaced(group, old);
    await eventually(async () => (await statusOfOldKey()) === 401);
    expect(await printed(fresh, object)).toBe('stored');

    await user.delete(path, undefined, WAIT);
    expect(await user.get('/service-accounts')).toEqual([]);
  },
);

longTest('nobody binds more than they hold, and a bad binding changes nothing', async () => {
  const vpc = await user.post('/vpcs', { name: 'far' }, WAIT);
  const [near, far] = await Promise.all([{}, { vpc_id: vpc.id }].map((it) => newCache(user, it)));
  const group = await newGroup(user, { env: ['QUEUE_URL=mine'] });
  await user.post('/rbac/roles', { name: 'narrow', permissions: ['asg:update', 'queue:read'] });
  const narrow = await cloud.newMember(user, 'narrow');
  const variables = { JOBS: 'url' };
  const cases = [
    [narrow, { cache: near.id }, 403, 'cache:update'],
    [narrow, { queue: 'jobs', variables }, 403, 'queue:write'],
    [user, { cache: far.id }, 400, 'in another VPC'],
    [user, { cache: 'missing' }, 404, 'missing'],
    [user, { queue: 'jobs' }, 400, 'QUEUE_URL, which is set already'],
    [user, { queue: 'jobs', cache: near.id }, 400, 'must name one of'],
    [user, { cache: near.id, access: 'read' }, 400, 'cannot limit access'],
    [user, { cache: near.id, variables: { 'A B': 'url' } }, 400, 'cannot be the name'],
    [user, { cache: near.id, variables: { A: 'uri' } }, 400, 'It has: url, host'],
  ];
  for (const [who, binding, status, text] of cases) {
    expect(refusal(await who.try.patch(group.path, { uses: [binding] }))).toMatchObject({
      status,
      message: expect.stringContaining(text),
    });
  }
  expect(await group.revisions()).toHaveLength(1);
  await narrow.patch(group.path, { uses: [{ queue: 'jobs', access: 'read', variables }] }, WAIT);
  await group.delete();
  await remove(user, near, far);
});

longTest(
  'a VPC finds its groups, balancers, databases and caches by name, and no other does',
  async () => {
    const [db, cache] = await Promise.all([
      newDatabase(user, 'postgres', { name: 'orders' }),
      newCache(user, { name: 'Cache of carts', dns_name: 'carts' }),
    ]);
    const lb = await newBalancer(user, { name: 'front' });
    const group = await newGroup(user, { ...ONE, name: 'web', load_balancer_id: lb.id });
    const namesake = await newGroup(user, { ...ONE, name: 'front' });
    expect([group.dns_name, namesake.dns_name]).toEqual(['web', undefined]);

    const [near, far] = await Promise.all([launch(user), launch(user, { vpc_id: 'far' })]);
    const [{ name }] = await group.members();
    expect(await printed(near, 'curl -s web')).toContain(name);
    expect(await printed(near, `curl -sw ' %{remote_ip}' front`)).toMatch(
      new RegExp(`${name}.* ${lb.ip}$`, 's'),
    );
    const reach =
      'for it in "orders 5432" "carts 6379" "web 80"; do nc -zw 2 $it 2>/dev/null && echo $it; done';
    expect(await printed(near, reach)).toBe('orders 5432\ncarts 6379\nweb 80');
    expect(await printed(far, reach)).toBe('');

    const twin = await user.try.post('/instances', { name: 'web', image: 'cloudyard/toolbox' });
    expect(twin.body.meta.warnings).toEqual([expect.stringContaining('leads to both')]);
    await remove(user, db, cache);
  },
);
