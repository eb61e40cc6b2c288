import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { onToolbox, writeFolder } from '../support/builds.js';
import { Terminal } from '../support/command.js';
import { HTTPS_PORT, INGRESS_ENV, visitorOf } from '../support/domains.js';
import {
  eventually,
  longTest,
  refusal,
  scratch,
  TOOLBOX,
  useCloud,
  WAIT,
} from '../support/index.js';

const cloud = useCloud({ images: ['builder', 'nodejs-npm'], env: INGRESS_ENV });
const urlOf = (host) => `https://${host}:${HTTPS_PORT}`;
let user, cli, visitor;

beforeAll(async () => {
  cli = new Terminal((user = await cloud.newUser()));
  visitor = await visitorOf(cloud);
});

test("one command serves the README's app over HTTPS, and a broken build leaves it serving", async () => {
  const folder = scratch().path;
  cpSync('examples/guestbook', folder, { recursive: true });
  const url = urlOf('guests.localhost');
  expect(await cli.run('deploy --name book --domain guests.localhost', folder)).toBe(`${url}\n`);
  await visitor.request(url, { method: 'POST', body: 'note=<b>first' });

  const source = join(folder, 'server.js');
  writeFileSync(source, readFileSync(source, 'utf8').replace("'Guestbook'", "'Visitors'"));
  expect(await cli.run('deploy --name book', folder)).toBe(`${url}\n`);
  expect(await visitor.text(url)).toMatch(/<h1>Visitors.*&#60;b&#62;first/s);

  writeFileSync(join(folder, 'Dockerfile'), onToolbox('RUN echo oh no && false'));
  expect(await cli.try('deploy --name book', folder)).toMatchObject({
    code: 1,
    stdout: '',
    stderr: expect.stringMatching(
      /oh no.*cloudyard.yaml:7: Build book: FAILED.*Nothing was applied/s,
    ),
  });
  expect(await visitor.text(url)).toContain('<h1>Visitors');

  await cli.run('stack delete book --yes');
  const lists = [
    '/stacks',
    '/storage/buckets',
    '/domains',
    '/lb',
    '/instances',
    '/service-accounts',
  ];
  expect(await Promise.all(lists.map((path) => user.get(path)))).toEqual(lists.map(() => []));
});

const COMPOSE = `services:
  site:
    image: ${TOOLBOX}
    init: true
    ports: ['80:8080']
    env_file: site.env
    user: '33'
    working_dir: /run
    entrypoint: [sh, -c]
    command: ['mkdir /tmp/www; echo "$$(wget -qO- http://store) $$WHO $$(id -u) $$PWD $$(cat secrets/token)" >/tmp/www/index.html; exec httpd -f -p 8080 -h /tmp/www']
    secrets: [token]
    depends_on: { store: { condition: service_healthy } }
    deploy: { replicas: 2 }
  store:
    image: ${TOOLBOX}
    init: true
    command: sh -c 'sleep 1; printf \${MARK} >>/data/index.html; touch /ready; exec httpd -f -h /data'
    healthcheck: { test: test -e /ready, interval: 1s }
    volumes: [data:/data]
volumes:
  data: { x-cloudyard: { size_gb: 1 } }
secrets:
  token: { file: token.txt }
`;

test('a Compose file runs with its .env, and its volume outlasts a change', async () => {
  const files = {
    'compose.yaml': COMPOSE,
    '.env': 'MARK=a',
    'site.env': 'WHO=me',
    'token.txt': 'hunter2',
  };
  const folder = writeFolder(files);
  const url = (await cli.run('deploy --name site', folder)).trim();
  expect(await visitor.text(url)).toBe('a me 33 /run hunter2\n');
  expect(await user.get('/autoscaling/groups/site')).toMatchObject({ ready_count: 2 });
  expect(await cli.try('deploy --name site', folder)).toMatchObject({
    stderr: expect.stringContaining('Nothing to change.'),
  });

  writeFolder({ '.env': 'MARK=b', 'site.env': 'WHO=you', 'token.txt': 'hunter3' }, folder);
  const { stderr } = await cli.try('deploy --name site', folder);
  expect(stderr).toContain('env: ["WHO=…"] → ["WHO=…"]');
  expect(await visitor.text(url)).toBe('ab you 33 /run hunter3\n');
  await cli.run('stack delete site --yes');
  expect(await user.get('/volumes')).toEqual([]);
});

longTest(
  'a Dockerfile alone is served on its port, and keeps variables that were set by hand',
  async () => {
    const serve = 'CMD echo "$A on $PORT" >/srv/index.html; exec httpd -f -p $PORT -h /srv';
    const folder = writeFolder({ Dockerfile: onToolbox(serve) });
    const url = (await cli.run('deploy --name plain', folder)).trim();
    await cli.run('group env set plain A=set');
    writeFolder({ Dockerfile: onToolbox('RUN touch /new', serve) }, folder);
    await cli.run('deploy --name plain', folder);
    expect([url, await visitor.text(url)]).toEqual([urlOf('plain.localhost'), 'set on 80\n']);

    writeFolder({ Dockerfile: onToolbox('CMD echo the config is missing; false') }, folder);
    expect(await cli.try('deploy --name plain', folder)).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('\nthe config is missing\n'),
    });
    expect(await visitor.text(url)).toBe('set on 80\n');

    const other = new Terminal(await cloud.newUser());
    expect(await other.try('deploy --name mine --domain plain.localhost', folder)).toMatchObject({
      code: 5,
      stderr: expect.stringContaining('plain.localhost'),
    });
    await other.run('stack delete mine --yes');
    await cli.run('stack delete plain --yes');
  },
);

longTest('a service that keeps crashing fails its deploy', async () => {
  const compose = `services:\n  job:\n    image: ${TOOLBOX}\n    command: sh -c 'echo boom; exit 1'\n`;
  const { code, stderr } = await cli.try(
    'deploy --name boom',
    writeFolder({ 'compose.yaml': compose }),
  );
  expect([code, stderr]).toEqual([
    1,
    expect.stringMatching(/compose.yaml:2: ScalingGroup boom-job: /),
  ]);
  await cli.run('stack delete boom --yes');
});

longTest(
  'a group loses what has left its document, and a domain that is refused is not kept',
  async () => {
    const group = {
      kind: 'ScalingGroup',
      name: 'web',
      image: TOOLBOX,
      min_ready_seconds: 1,
      domains: ['${DOMAIN}'],
    };
    const deploy = (fields, more) =>
      user.post(
        '/stacks/runs',
        { name: 'web', resources: [{ ...group, ...fields }], ...more },
        WAIT,
      );
    const first = {
      readiness_check: { port: 80, path: '/index.html' },
      canary_seconds: 1,
      working_dir: '/tmp',
    };
    expect(await deploy(first)).toMatchObject({ status: 'SUCCEEDED' });
    expect(await deploy(first, { domain: 'reserved.invalid' })).toMatchObject({ status: 'FAILED' });
    expect(await deploy({ readiness_check: { port: 80 } })).toMatchObject({ status: 'SUCCEEDED' });
    const { template, canary_seconds: canary } = await user.get('/autoscaling/groups/web');
    expect([template.readiness_check.path, template.working_dir, canary]).toEqual([
      '/',
      undefined,
      0,
    ]);
    await cli.run('stack delete web --yes');
  },
);

test('a role from before there were stacks still applies and deletes a file', async () => {
  const grants = ['secret:read', 'secret:create', 'secret:delete'].map((permission) => ({
    permission,
  }));
  const { id, api_key: key } = await user.post('/service-accounts', { name: 'old', grants });
  const old = new Terminal(cloud.anonymous.with({ 'X-API-Key': key }), { A: 'hunter2' });
  await old.run(
    'apply -f',
    old.file('stack.yaml', 'kind: Secret\nname: old\nvalue_from: { env: A }'),
  );
  expect(await old.try('apply --name mine -f stack.yaml')).toMatchObject({ code: 4 });
  expect(await old.try('deploy --environment', '')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('empty'),
  });
  delete old.env.A;
  expect(await old.run('delete --yes -f stack.yaml')).toBe('- Secret old\n');
  await user.delete(`/service-accounts/${id}`);
});

describe('a named stack', () => {
  const QUEUE = { kind: 'Queue', name: 'jobs' };
  const TOPIC = { kind: 'Topic', name: 'news' };
  const KEY = { kind: 'Secret', name: 'key', value_from: { api_key: 'app' } };
  const apply = (resources, fields, as = user) =>
    as.post('/stacks/runs', { name: 'app', resources, ...fields }, WAIT);
  const actionsOf = ({ steps }) => steps.map(({ action, name }) => `${action} ${name}`);
  const namesAt = async (path) => (await user.get(path)).map(({ name }) => name);

  test('removes what has left its file only when asked, and data only by name', async () => {
    await apply([QUEUE, TOPIC, KEY]);
    expect(actionsOf(await apply([KEY]))).toEqual(['none key', 'keep news', 'keep jobs']);
    const plan = await user.post('/stacks/plan', { name: 'app', resources: [KEY], prune: true });
    expect(actionsOf(plan)).toEqual(['none key', 'delete news', 'keep jobs']);
    expect(await namesAt('/notify/topics')).toEqual(['news']);

    await apply([KEY], { prune: true });
    expect([await namesAt('/notify/topics'), await namesAt('/queues')]).toEqual([[], ['jobs']]);
    await apply([KEY], { delete_data: ['jobs'] });
    expect(await namesAt('/queues')).toEqual([]);
  });

  test("gives an app a key that is no person's, and revokes it with the stack", async () => {
    const app = cloud.anonymous.with({ 'X-API-Key': (await user.get('/secrets/key')).value });
    expect(await app.get('/queues')).toEqual([]);
    expect(await user.get('/service-accounts')).toHaveLength(1);
    await user.delete('/stacks/app', undefined, WAIT);
    await eventually(async () => expect((await app.try.get('/queues')).status).toBe(401));
  });

  test("has environments that share nothing, take nobody's resources, and expire", async () => {
    await apply([QUEUE], { environment: 'qa' });
    await user.post('/queues', { name: 'app-dev-jobs' });
    const refused = (body) => user.try.post('/stacks/runs', body).then((it) => refusal(it).message);
    expect(await refused({ name: 'app', environment: 'dev', resources: [QUEUE] })).toContain(
      'is not of this stack',
    );
    expect(await refused({ name: 'b', resources: [{ ...QUEUE, name: 'app-qa-jobs' }] })).toContain(
      'belongs to the stack app-qa',
    );

    await apply([QUEUE], { environment: 'qa', ttl_seconds: 3600 });
    await apply([QUEUE], { environment: 'qa', ttl_seconds: 0 });
    expect(await user.get('/stacks/app-qa')).not.toHaveProperty('expires_at');
    await apply([QUEUE], { environment: 'qa', ttl_seconds: 1 });
    await eventually(async () => expect(await user.get('/stacks')).toEqual([]));
    expect(await namesAt('/queues')).toEqual(['app-dev-jobs']);
  });

  test("reads no variable of the server's, and does no more than its author may", async () => {
    const leak = { kind: 'Secret', name: 'leak', value: '${DATABASE_URL}' };
    for (const resource of [
      leak,
      { kind: 'Secret', name: 'leak', value_from: { env: 'DATABASE_URL' } },
    ]) {
      const answer = await user.try.post('/stacks/runs', { name: 'app', resources: [resource] });
      expect(refusal(answer).message).toMatch(/DATABASE_URL, which is not set/);
    }
    const permissions = [
      'stack:apply',
      'stack:read',
      'queue:read',
      'queue:create',
      'asg:read',
      'asg:create',
    ];
    const grants = permissions.map((permission) => ({ permission }));
    const { api_key: key } = await user.post('/service-accounts', { name: 'ci', grants });
    const ci = cloud.anonymous.with({ 'X-API-Key': key });
    expect((await ci.try.post('/stacks/runs', { resources: [QUEUE, TOPIC] })).status).toBe(403);

    await user.post('/secrets', { name: 'private', value: 'hunter2' });
    const secrets = [{ env: 'A', secret_id: 'private' }];
    expect(
      await apply([{ kind: 'ScalingGroup', name: 'spy', image: TOOLBOX, secrets }], {}, ci),
    ).toMatchObject({
      status: 'FAILED',
      steps: [{ refusal_status: 403, status_reason: expect.stringContaining('secret:read') }],
    });
  });
});
