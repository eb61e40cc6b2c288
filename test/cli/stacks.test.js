import { stringify } from 'yaml';
import { Terminal } from '../support/command.js';
import { eventually, launch, TOOLBOX, useCloud } from '../support/index.js';
import { cpu, manifestOf } from '../support/scaling.js';

const cloud = useCloud();
let user, cli;
beforeAll(async () => (cli = new Terminal((user = await cloud.newUser()), { TOKEN: 'hunter2' })));

const stackOf = ({ timeout = 30, most = 4, port = 80 } = {}) =>
  [
    manifestOf({ maxReplicas: most, metrics: [cpu(50)] }),
    {
      kind: 'ScalingGroup',
      name: 'web',
      image: TOOLBOX,
      vpc_id: 'site',
      min_ready_seconds: 1,
      load_balancer_id: 'FRONT',
      secrets: [{ env: 'TOKEN', secret_id: 'token' }],
    },
    { kind: 'LoadBalancer', name: 'front', vpc_id: 'site', port, host_port: 0, drain_seconds: 1 },
    {
      kind: 'Queue',
      name: 'jobs',
      visibility_timeout: timeout,
      dead_letter_queue_id: 'dead',
      max_receive_count: 3,
    },
    { kind: 'queue', name: 'dead' },
    { kind: 'Secret', name: 'token', value_from: { env: 'TOKEN' } },
    { kind: 'Vpc', name: 'site' },
  ]
    .map((it) => stringify(it))
    .join('---\n');

const changes = async () =>
  (await cloud.sql(`SELECT FROM audit_entries WHERE action <> 'secret.read'`)).length;
const apply = (text, flags = '') => cli.try(`apply -f ${cli.file('stack.yaml', text)}${flags}`);

test('a stack is made in order, changed only where it differs, and deleted', async () => {
  const before = await changes();
  expect(await apply(stackOf(), ' --dry-run')).toMatchObject({
    stdout: expect.stringMatching(/^\+ Vpc site\n\+ Queue dead\n\+ Queue jobs\n/),
    stderr: '7 to create and 0 to update. Nothing was applied.\n',
  });
  expect(await changes()).toBe(before);
  expect(await apply(stackOf())).toMatchObject({ code: 0 });
  const { endpoint } = await user.get('/lb/front');
  expect(await (await fetch(`http://${endpoint}`)).text()).toContain('Hello from web');

  const made = await changes();
  const asSavedOnWindows = Buffer.from(`\ufeff${stackOf().replaceAll('\n', '\r\n')}`, 'utf16le');
  expect(await apply(asSavedOnWindows)).toMatchObject({ code: 0, stderr: 'Nothing to change.\n' });
  expect(await apply(stackOf({ timeout: 60, port: 81 }))).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/^stack.yaml:\d+: port is 80, and cannot be changed/),
  });
  expect(await changes()).toBe(made);

  cli.env.TOKEN = 'hunter3';
  const { stdout } = await apply(stackOf({ timeout: 60, most: 2 }));
  expect(stdout).toContain('~ Queue jobs\n    visibility_timeout: 30 → 60\n');
  expect(stdout).toContain('spec.maxReplicas: 4 → 2');
  expect(stdout).not.toContain('hunter');
  expect(await user.get('/secrets/token')).toMatchObject({ value: 'hunter3' });
  expect(await user.get('/autoscaling/groups/web')).toMatchObject({
    max_instances: 2,
    template_version: 1,
  });

  await cli.run('delete -f stack.yaml --yes');
  expect([await user.get('/vpcs'), await user.get('/queues'), await cloud.containers()]).toEqual([
    [],
    [],
    [],
  ]);
});

test('what a file leaves out of a map stays, and what the server tidies is no difference', async () => {
  await user.post('/queues', { name: 'tagged', tags: { a: '1', b: '2' } });
  const cron =
    'kind: CronJob\nname: yearly\nschedule: 0  3 1 1 *\ntimezone: europe/berlin\ntarget_url: http://example.com';
  await apply(`kind: Queue\nname: tagged\ntags: {a: True}\n---\n${cron}`);
  expect((await user.get('/queues/tagged')).tags).toEqual({ a: 'True', b: '2' });
  expect(await cli.try('apply -f stack.yaml')).toMatchObject({ stderr: 'Nothing to change.\n' });
  await cli.run('delete -f stack.yaml --yes');
});

test('a halted rollout is tried again, and a resource that has failed is no success', async () => {
  const image = 'cloudyard/next';
  const group = (image) =>
    stringify({
      kind: 'ScalingGroup',
      name: 'app',
      image,
      desired_count: 1,
      max_instances: 2,
      min_ready_seconds: 1,
    });
  expect(await apply(group(TOOLBOX))).toMatchObject({ code: 0 });
  const proven = 'SELECT FROM scaling_groups WHERE proven_template IS NOT NULL';
  await eventually(async () => (await cloud.sql(proven)).length === 1);
  for (let applied = 0; applied < 2; applied++) {
    expect(await apply(group(image))).toMatchObject({
      code: 1,
      stderr: expect.stringContaining(image),
    });
  }
  await cloud.docker.getImage(TOOLBOX).tag({ repo: image });
  expect(await apply(group(image))).toMatchObject({
    code: 0,
    stderr: expect.stringContaining('1 updated'),
    stdout: expect.stringContaining('rollout: "halted" → "tried again"'),
  });
  await eventually(async () => expect(await cloud.containers()).toMatchObject([{ Image: image }]));
  await cli.run('delete -f stack.yaml --yes');
  await cloud.docker.getImage(image).remove();

  await launch(user, { name: 'broken', image });
  expect(await apply(stringify({ kind: 'Instance', name: 'broken', image }))).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/stack.yaml:1: This Instance is as the file says, and is ERROR/),
  });
});

test('a rollout that fails before any template has worked says so', async () => {
  const group = {
    kind: 'ScalingGroup',
    name: 'young',
    desired_count: 1,
    max_instances: 2,
    min_ready_seconds: 600,
  };
  expect(await apply(stringify({ ...group, image: TOOLBOX }))).toMatchObject({ code: 0 });
  expect(await apply(stringify({ ...group, image: 'cloudyard/unknown' }))).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('The host has no system image cloudyard/unknown'),
  });
  await cli.run('delete -f stack.yaml --yes');
});

const HPA =
  'apiVersion: autoscaling/v2\nkind: HorizontalPodAutoscaler\nspec:\n  scaleTargetRef: {kind: Deployment, name: x}';

test.each([
  ['kind: Qeue\nname: b', '4: kind "Qeue" is unknown. Did you mean "Queue"?'],
  [
    'kind: Queue\nname: b\nvisibilityTimeout: 5',
    '6: visibilityTimeout is not a field. Did you mean "visibility_timeout"?',
  ],
  [
    'kind: Queue\nname: b\ndead_letter_queue_id: god',
    '6: dead_letter_queue_id names the Queue "god", which is neither',
  ],
  ['kind: Queue\nname: GOOD', '4: This Queue is at stack.yaml:1 already.'],
  ['kind: Secret\nname: b\n\tvalue: hunter2', '6: This is not valid YAML (tab as indent)'],
  ['kind: Secret\nname: b\nvalue: *hunter2', '6: This is not valid YAML (unknown alias)'],
  [`${HPA}\n  maxReplicas: many`, '8: spec.maxReplicas must be a whole number'],
  ['kind: CronJob\nname: b\ntarget_url: http://example.com\nschedule: never', '7: schedule'],
])('a stack that ends in %j names its line, and leaves nothing', async (bad, words) => {
  const { code, stderr } = await apply(`kind: Queue\nname: good\n---\n${bad}\n`);
  expect([code, stderr]).toEqual([2, expect.stringContaining(`stack.yaml:${words}`)]);
  expect(stderr).not.toContain('hunter2');
  expect(await user.get('/queues')).toEqual([]);
});
