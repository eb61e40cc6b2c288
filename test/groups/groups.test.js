import { assertGone } from '../support/crash-sweep.js';
import {
  eventually,
  longTest,
  page,
  refusal,
  sandboxedTest,
  shell,
  TOOLBOX,
  until,
  useCloud,
  WAIT,
} from '../support/index.js';
import { newQueue } from '../support/queues.js';
import { having, newGroup } from '../support/scaling.js';
import { newVolume } from '../support/storage.js';

const cloud = useCloud({ roles: ['api', 'worker'] });

const idsOf = (members) => members.map(({ instance_id: id }) => id);
const instanceOf = (user, member) => user.get(`/instances/${member.instance_id}`);
const serving = (script) => ['sh', '-c', `${script}; exec start`];

test('members get all of the template, and deleting the group leaves nothing', async () => {
  const user = await cloud.newUser();
  const vpc = await user.post('/vpcs', { name: 'own' }, WAIT);
  await user.post('/security-groups', { name: 'closed', vpc_id: vpc.id });
  const block = vpc.cidr_block.replace(/\d+\/\d+$/, '240/28');
  await user.post('/vpcs/own/subnets', { name: 'small', cidr_block: block });
  await user.post('/secrets', { name: 'token', value: 'hidden' });
  const group = await newGroup(user, {
    name: 'Web front',
    vpc_id: 'own',
    subnet_id: 'small',
    desired_count: 2,
    env: ['PLAIN=shown'],
    secrets: [{ env: 'TOKEN', secret_id: 'token' }],
    security_group_ids: ['closed'],
  });
  expect(await group.get()).toMatchObject({ status: 'ACTIVE', current_count: 2, ready_count: 2 });
  const instances = await user.get(
    `/instances?tag=${encodeURIComponent('cloudyard.group:Web front')}`,
  );
  expect(instances.map(({ id }) => id)).toEqual(idsOf(await group.members()));
  for (const instance of instances) {
    expect(instance).toMatchObject({
      limits: { cpus: 0.5 },
      security_group_ids: [expect.any(String)],
    });
    const { stdout } = await shell(user, instance, 'echo $PLAIN $TOKEN');
    expect(stdout).toBe('shown hidden\n');
  }

  await group.change({ desired_count: 0 });
  expect(await user.get('/instances')).toEqual([]);
  for (const path of ['/secrets/token', '/security-groups/closed', '/subnets/small', '/vpcs/own']) {
    const inUse = { status: 409, message: expect.stringContaining('Web front') };
    expect(refusal(await user.try.delete(path))).toMatchObject(inUse);
  }
  await user.delete('/vpcs/own?force=true', undefined, WAIT);
  await assertGone(cloud, user, '/autoscaling/groups', group.id);
  await user.delete('/secrets/token');
});

test('a member that is deleted, stopped or no longer ready is replaced', async () => {
  const user = await cloud.newUser();
  const group = await newGroup(user, {
    desired_count: 3,
    ports: '0:80',
    unready_timeout_seconds: 1,
    readiness_check: { port: 80, path: '/index.html', interval_seconds: 1 },
  });
  const first = idsOf(await group.members());
  await eventually(async () => {
    const proven = await cloud.sql(
      'SELECT 1 FROM scaling_group_members WHERE id = ANY($1) AND is_proven',
      [first],
    );
    return proven.length === 3;
  });
  await user.delete(`/instances/${first[0]}`);
  await user.post(`/instances/${first[1]}/stop`);
  await shell(user, { id: first[2] }, 'rm /srv/www/index.html');

  const members = await eventually(async () => {
    const now = await group.members();
    expect(now.map((it) => [first.includes(it.instance_id), it.state])).toEqual(
      Array(3).fill([false, 'ready']),
    );
    return now;
  });
  for (const member of members)
    expect(await page(await instanceOf(user, member))).toContain(member.name);
  await group.until({ status: 'ACTIVE', failure_count: 0, conditions: [] });
  await group.delete();
});

longTest('scale-in spares the protected and the busy, and lets a member finish', async () => {
  const user = await cloud.newUser();
  const jobs = await newQueue(user);
  const last = await newQueue(user, { name: 'last-words' });
  const api = `curl -s -H "X-API-Key: ${user.headers['X-API-Key']}" $CLOUDYARD_API_URL`;
  const farewell = `sleep 1; ${api}${last.path}/messages -d "{\\"body\\": \\"$(hostname)\\"}"; exit`;
  const group = await newGroup(user, {
    desired_count: 4,
    cmd: ['sh', '-c', `bye() { ${farewell}; }; trap bye TERM; sleep 600 & wait`],
  });
  const [guarded, idle, working, holding] = await group.members();
  await user.patch(`${group.path}/members/${guarded.name}`, { protected: true });
  await shell(user, { id: working.instance_id }, '(while :; do :; done) >/dev/null 2>&1 &');
  await jobs.send('job');
  await shell(
    user,
    { id: holding.instance_id },
    `${api}${jobs.path}/messages?visibility_timeout=300`,
  );

  for (const [count, leaver] of [
    [3, idle],
    [2, working],
    [0, holding],
  ]) {
    await group.change({ desired_count: count });
    expect((await last.receive()).map(({ body }) => body)).toEqual([leaver.name]);
    expect(await cloud.containers(leaver.instance_id)).toEqual([]);
  }
  await group.until({ current_count: 1, conditions: having('MembersProtected') });
  await group.change({ stop_grace_seconds: 0 });
  await user.patch(`${group.path}/members/${guarded.name}`, { protected: false });
  await group.until({ status: 'ACTIVE', current_count: 0, conditions: [] });
  expect(await last.receive()).toEqual([]);
});

test('failed launches back off and say why, and a good template ends that', async () => {
  const user = await cloud.newUser();
  const group = await newGroup(user, {
    desired_count: 2,
    cmd: ['sh', '-c', 'exit 3'],
    restart_policy: 'never',
  });
  const failing = having('LaunchFailing', { message: expect.stringContaining('code 3') });
  const first = await group.until({ status: 'UPDATING', failure_count: 1, conditions: failing });
  const second = await group.until({ failure_count: 2 });
  expect(Date.parse(second.last_failure_at) - Date.parse(first.last_failure_at)).toBeGreaterThan(
    2000,
  );
  const launches = (await user.get('/events')).filter(({ action }) => action === 'INSTANCE_LAUNCH');
  expect(launches).toHaveLength(3);

  const mended = await user.put(`${group.path}/template`, { image: TOOLBOX }, WAIT);
  expect(mended).toMatchObject({
    status: 'ACTIVE',
    ready_count: 2,
    failure_count: 0,
    conditions: [],
  });
  await group.delete();
});

test('a quota and a full subnet show as conditions, and the group grows when there is room', async () => {
  const user = await cloud.newUser();
  const tooMany = { name: 'large', image: TOOLBOX, max_instances: 11, desired_count: 1 };
  expect(refusal(await user.try.post('/autoscaling/groups', tooMany)).type).toBe('QUOTA_EXCEEDED');
  await cloud.setQuota(user, { max_vcpus: 1 });
  const group = await newGroup(user, { desired_count: 2, cpu_limit: 1 });
  const quota = having('QuotaExceeded', { message: expect.stringContaining('max_vcpus') });
  await group.until({ status: 'UPDATING', ready_count: 1, failure_count: 0, conditions: quota });
  await cloud.setQuota(user, { max_vcpus: 4 });
  await group.until({ status: 'ACTIVE', ready_count: 2, conditions: [] });

  const vpc = await user.get('/vpcs/default');
  const block = vpc.cidr_block.replace(/\d+\/\d+$/, '240/28');
  const subnet = await user.post(`/vpcs/${vpc.id}/subnets`, { name: 'small', cidr_block: block });
  await cloud.sql(
    `INSERT INTO vpc_addresses (vpc_id, address, subnet_id, holder_id)
     SELECT $1, host($2::inet + n)::inet, $3, $1 FROM generate_series(0, 15) n`,
    [vpc.id, block, subnet.id],
  );
  const full = await group.change({ subnet_id: 'small' });
  expect(full).toMatchObject({
    ready_count: 2,
    outdated_count: 2,
    conditions: having('CapacityExceeded'),
  });
  await group.delete();
});

sandboxedTest('a volume passes from an old member to its successor', async () => {
  const user = await cloud.newUser();
  const volume = await newVolume(user);
  const template = {
    volumes: [{ volume_id: volume.name, mount_path: '/data' }],
    cmd: serving('hostname >>/data/log'),
  };
  const shared = {
    name: 'shared',
    image: TOOLBOX,
    max_instances: 2,
    desired_count: 1,
    ...template,
  };
  expect(refusal(await user.try.post('/autoscaling/groups', shared)).message).toContain(
    'one holder',
  );

  const group = await newGroup(user, { ...template, max_instances: 1, desired_count: 1 });
  const [old] = await group.members();
  expect(await group.change({ env: ['RELEASE=2'] })).toMatchObject({
    status: 'ACTIVE',
    failure_count: 0,
  });
  const [fresh] = await group.members();
  const { stdout } = await shell(user, { id: fresh.instance_id }, 'cat /data/log');
  expect(stdout).toBe(`${old.name}\n${fresh.name}\n`);
  await group.change({ desired_count: 0 });
  expect(refusal(await user.try.delete(`/volumes/${volume.id}`)).message).toContain(group.name);
  await group.delete();
});

test('a deployment is a group by another name', async () => {
  const user = await cloud.newUser();
  const request = { name: 'app', image: TOOLBOX, replicas: 1, ports: '8080:80' };
  const { body } = await user.try.post('/containers/deployments', request, WAIT);
  expect(body.data).toMatchObject({
    status: 'READY',
    replicas: 1,
    current_count: 1,
    ports: '8080:80',
  });
  expect(body.meta.warnings).toEqual([expect.stringContaining('host port')]);

  await user.put('/containers/deployments/app/scale', { replicas: 2 }, WAIT);
  const instances = await user.get('/instances');
  expect(new Set(await Promise.all(instances.map(page))).size).toBe(2);
  expect(await user.get('/autoscaling/groups/app')).toMatchObject({
    id: body.data.id,
    desired_count: 2,
  });
  expect(await user.get('/autoscaling/groups/app/decisions')).toMatchObject([
    { cause: 'user', current_replicas: 1, desired_replicas: 2 },
  ]);
  const bounded = await newGroup(user);
  const beyond = await user.try.post(`/containers/deployments/${bounded.id}/scale`, {
    replicas: 5,
  });
  expect(refusal(beyond).message).toContain('from 0 to 4');

  await user.patch('/autoscaling/groups/app', { cmd: ['no-such-command'] }, { Prefer: 'wait=0' });
  await until(user, '/containers/deployments/app', { status: 'DEGRADED', ready_count: 2 });
  await user.delete('/containers/deployments/app', undefined, WAIT);
  await assertGone(cloud, user, '/containers/deployments', body.data.id);
  expect(await user.get('/instances')).toEqual([]);
});

test('a template needs the permissions that a launch does, and never shows its credentials', async () => {
  const owner = await cloud.newUser();
  await owner.post('/secrets', { name: 'token', value: 'hidden' });
  await owner.post('/rbac/roles', { name: 'scaler', permissions: ['asg:create', 'asg:update'] });
  const scaler = await cloud.newMember(owner, 'scaler');
  const group = await newGroup(owner, {
    registry_auth: { username: 'deploy', password: 'plain-Password' },
  });
  const secrets = [{ env: 'TOKEN', secret_id: 'token' }];
  expect(refusal(await scaler.try.patch(group.path, { secrets })).details).toEqual({
    permission: 'secret:read',
  });

  const templates = () =>
    cloud.sql('SELECT template FROM scaling_groups WHERE id = $1', [group.id]);
  expect(JSON.stringify([await group.get(), await templates()])).not.toContain('plain-Password');
  await group.change({ image: 'cloudyard/haproxy' });
  expect((await templates())[0].template.sealedLogin).toEqual(expect.any(String));
  await group.change({ image: 'registry.example.com/app' });
  expect((await templates())[0].template.sealedLogin).toBeUndefined();
});

test.each([
  [
    { desired_count: 5 },
    'desired_count must be from min_instances (0) to max_instances (4), not 5',
  ],
  [{ min_instances: 5 }, 'min_instances must be at most max_instances (4), not 5'],
  [{ requests: { memory: '200mi' } }, '200Mi was probably meant'],
  [{ ports: '80' }, 'ports must be TCP ports'],
  [{ load_balancer_id: 'other' }, 'cannot be changed'],
  [{ desiredCount: 1 }, 'must be spelt desired_count'],
])('%j is refused, and changes nothing', async (edits, words) => {
  const group = await newGroup(cloud.operator);
  const refused = refusal(await cloud.operator.try.patch(group.path, edits));
  expect(refused).toMatchObject({ status: 400, message: expect.stringContaining(words) });
  expect(await group.get()).toMatchObject({ version: 1, template_version: 1 });
});
