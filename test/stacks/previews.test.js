import { onToolbox } from '../support/builds.js';
import {
  addNote,
  connectionOf,
  createNotes,
  eventuallyHas,
  newDatabase,
} from '../support/databases.js';
import { HTTPS_PORT, INGRESS_ENV, visitorOf } from '../support/domains.js';
import { eventually, longTest, refusal, until, useCloud, WAIT } from '../support/index.js';
import { configOf, logOf, newPipeline, runOnce, serveGit } from '../support/pipelines.js';
import { commitTo, notify, WEBHOOK_SECRET } from '../support/previews.js';

const isLong = Boolean(process.env.CLOUDYARD_LONG_TESTS);
const cloud = useCloud({
  images: ['git', 'builder', ...(isLong ? ['postgres17'] : [])],
  env: INGRESS_ENV,
});
const PATIENT = { withinMs: 170_000 };
const SECRETS = [{ env: 'TOKEN', secret_id: 'token' }];
let user, visitor;

const DOCKERFILE = onToolbox(
  'COPY VERSION /',
  'CMD echo "$(cat /VERSION) ${TOKEN:-no token}" >/srv/index.html; exec httpd -f -h /srv',
);
const STACK = `kind: Secret
name: token
value: \${TOKEN}
---
kind: ScalingGroup
name: web
build: { context: . }
domains: ['\${DOMAIN}']
secrets: [{ env: TOKEN, secret_id: token }]
min_ready_seconds: 1
`;
const WITH_DATABASE = `${STACK}uses: [{ database: db }]
---
kind: Database
name: db
engine: postgres
allocated_storage: 1
environments: { preview: { clone_of: orders } }
`;

beforeAll(async () => {
  user = await cloud.newUser();
  visitor = await visitorOf(cloud);
  await serveGit(user);
  await user.post('/secrets', { name: 'token', value: 'hunter2' });
  const files = { Dockerfile: DOCKERFILE, 'cloudyard.yaml': STACK, 'data.yaml': WITH_DATABASE };
  await commitTo(user, 'refs/heads/main', files);
});

const withPreviews = (fields) =>
  newPipeline(
    user,
    { stages: [], previews: { secrets: SECRETS, ...fields } },
    { webhook_secret: WEBHOOK_SECRET },
  );

async function deployed(name, commit) {
  const preview = await eventually(async () => {
    const now = await user.get(`/previews/${name}`);
    expect([now.commit, now.observed.settled]).toEqual([commit, true]);
    return now;
  }, PATIENT);
  expect(preview).toMatchObject({ status: 'DEPLOYED', observed: { reason: '' } });
  return preview;
}

/** All that a tenant has, by name or id. */
async function estate() {
  const lists = [
    'previews',
    'stacks',
    'vpcs',
    'databases',
    'instances',
    'lb',
    'domains',
    'secrets',
    'images',
    'snapshots',
  ];
  const all = await Promise.all(lists.map((it) => user.get(`/${it}`)));
  return all.flat().map(({ name, id }) => name ?? id);
}

test("a fork's pull request is served with the base branch's stack and no secret, until it closes", async () => {
  const pipeline = await withPreviews({ name: 'shop' });
  const before = await estate();
  const theirs = STACK.replace('secret_id: token', 'secret_id: git-token');
  const commit = await commitTo(user, 'refs/pull/7/head', {
    VERSION: 'forked',
    'cloudyard.yaml': theirs,
  });
  const request = { number: 7, commit, isFork: true };
  expect(await notify(cloud.anonymous, pipeline, request)).toBe('accepted');
  const { url, trusted } = await deployed('shop-pr-7', commit);
  expect([url, trusted]).toEqual([`https://shop-pr-7.localhost:${HTTPS_PORT}`, false]);
  expect(await visitor.text(url)).toBe('forked no token\n');

  await notify(cloud.anonymous, pipeline, { ...request, isOpen: false });
  const late = { ...request, at: new Date(Date.now() - 60_000) };
  expect(await notify(cloud.anonymous, pipeline, late)).toBe('ignored');
  await eventually(async () => expect(await estate()).toEqual(before), PATIENT);
  await eventually(async () => expect(await cloud.sql('SELECT FROM build_caches')).toEqual([]));
});

longTest(
  'a pull request gets a clone with the rows of its source, sleeps, wakes, and leaves nothing',
  async () => {
    const source = await newDatabase(user, 'postgres', { name: 'orders' });
    await createNotes(source.connection);
    await addNote(source.connection, 1);
    const pipeline = await withPreviews({
      name: 'data',
      file: 'data.yaml',
      sleep_after_seconds: 8,
    });
    const [before, containers] = [await estate(), (await cloud.containers()).map(({ Id }) => Id)];
    const commit = await commitTo(user, 'refs/merge-requests/3/head', { VERSION: 'third' });
    const request = { provider: 'gitlab', number: 3, commit };
    await notify(cloud.anonymous, pipeline, request);
    const { url } = await deployed('data-pr-3', commit);
    const clone = await connectionOf(user, await user.get('/databases/data-pr-3-db'));
    await addNote(clone, 2);
    await eventuallyHas(clone, [1, 2]);
    await eventuallyHas(source.connection, [1]);

    await until(user, '/autoscaling/groups/data-pr-3-web', { current_count: 0 }, PATIENT);
    expect(await visitor.text(url)).toBe('third hunter2\n');

    await notify(cloud.anonymous, pipeline, { ...request, isOpen: false });
    await eventually(async () => {
      expect(await estate()).toEqual(before);
      const left = (await cloud.containers()).filter(({ Id }) => !containers.includes(Id));
      expect(left.map(({ Names }) => Names[0]).filter((it) => !it.includes('ingress'))).toEqual([]);
    }, PATIENT);
  },
  600_000,
);

longTest(
  "an approval is for one commit, and the pipeline's deletion ends its previews",
  async () => {
    const pipeline = await withPreviews({ name: 'fork' });
    const before = await estate();
    const push = async (VERSION, more) => {
      const commit = await commitTo(user, 'refs/pull/9/head', { VERSION, ...more });
      await notify(cloud.anonymous, pipeline, {
        provider: 'gitea',
        number: 9,
        commit,
        isFork: true,
      });
      return commit;
    };
    const first = await push('first');
    const approve = (commit) =>
      user.try.post('/previews/fork-pr-9/approve', { commit }, { Prefer: 'wait=0' });
    expect(refusal(await approve('a'.repeat(40))).message).toContain(first);
    await approve(first);
    const { url } = await deployed('fork-pr-9', first);
    expect(await visitor.text(url)).toBe('first hunter2\n');

    await deployed('fork-pr-9', await push('second'));
    expect(await visitor.text(url)).toBe('second no token\n');

    const { image } = await user.get('/autoscaling/groups/fork-pr-9-web');
    await push('third', { Dockerfile: `FROM ${image}\n` });
    const observed = {
      health: 'degraded',
      reason: expect.stringContaining('may not use the stored image'),
    };
    await until(user, '/previews/fork-pr-9', { status: 'FAILED', observed }, PATIENT);

    await user.delete(`/pipelines/${pipeline.id}`, undefined, WAIT);
    await eventually(async () => expect(await estate()).toEqual(before), PATIENT);
  },
  600_000,
);

longTest(
  "a pipeline's step deploys its commit, and names the line of a fault",
  async () => {
    const step = { deploy: { name: 'live', environment: 'qa' } };
    const failed = await runOnce(user, configOf([step]));
    expect([failed.status, await logOf(user, failed, '1a')]).toEqual([
      'FAILED',
      'cloudyard.yaml:3: value needs the variable TOKEN, which is not set.\n',
    ]);

    const run = await runOnce(
      user,
      configOf(['echo tested >VERSION'], [{ ...step, secrets: SECRETS }]),
    );
    await until(user, `/pipelines/runs/${run.id}`, { status: 'SUCCEEDED' }, PATIENT);
    const { url } = await user.get('/stacks/live-qa');
    expect(await visitor.text(url)).toBe('tested hunter2\n');
    expect(await logOf(user, run, '2a')).toMatch(/COPY VERSION.*\+ ScalingGroup live-qa-web/s);
    const [{ commit }] = await user.get('/autoscaling/groups/live-qa-web/revisions');
    expect(commit).toBe(run.commit_hash);
  },
  600_000,
);
