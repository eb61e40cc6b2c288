import { onToolbox, outputIn } from '../support/builds.js';
import { GIT_OVER_SSH_ENV, GitOverSsh, newSshKey } from '../support/git-over-ssh.js';
import { eventually, longTest, refusal, sandboxedTest, useCloud, WAIT } from '../support/index.js';
import {
  configOf,
  logOf,
  newPipeline,
  printed,
  requestOf,
  runOnce,
  start,
  stepsOf,
} from '../support/pipelines.js';
import { isSandboxed } from '../support/sandbox.js';
import { newGroup } from '../support/scaling.js';
import { expectNowhere } from '../support/stored.js';

const cloud = useCloud({ images: ['git', 'builder'], env: GIT_OVER_SSH_ENV });
let user, server, overSsh, commit;

beforeAll(async () => {
  if (!isSandboxed) return;
  user = await cloud.newUser();
  server = await new GitOverSsh().start();
  server.commit('library', { text: 'from the submodule\n' });
  server.commit('app', {
    Dockerfile: onToolbox('ARG COMMIT', 'COPY . /app', 'RUN echo $COMMIT >/app/commit'),
    Slow: onToolbox('RUN echo began-$((1+1)); sleep 600'),
    Broken: onToolbox('RUN exit 3'),
  });
  server.git('app', 'submodule', 'add', '../library');
  commit = server.commit('app', {});
  const savedOnWindows = server.deployKey.private.trim().replaceAll('\n', '\r\n');
  await user.post('/secrets', { name: 'deploy-key', value: savedOnWindows });
  overSsh = {
    repository_url: server.urlOf('app'),
    git_ssh_key_secret_id: 'deploy-key',
    git_known_hosts: server.knownHosts,
  };
});
afterAll(() => server?.stop());

sandboxedTest(
  'a run checks out over SSH with submodules, builds, tests the image and rolls it out',
  async () => {
    const group = await newGroup(user);
    const config = configOf(
      ['echo made earlier >made; ln -s /usr/bin/env outside; test -z "$SSH_KEY"'],
      [{ build: { name: 'team/app', args: { COMMIT: '$CLOUDYARD_COMMIT' } } }],
      [
        {
          image: '$CLOUDYARD_IMAGE',
          commands: ['cd /app; cat library/text made commit; find . -name .git'],
        },
        { rollout: { group_id: group.id, image: '$CLOUDYARD_IMAGE_TEAM_APP' } },
      ],
    );
    const run = await runOnce(user, { ...config, submodules: true }, overSsh);
    expect([run.status, await logOf(user, run)]).toEqual(['SUCCEEDED', expect.any(String)]);
    expect(await logOf(user, run, '3a')).toBe(`from the submodule\nmade earlier\n${commit}\n`);
    expect(await logOf(user, run, '2a')).toMatch(/left out: "outside"[^]*COPY \. \/app[^]*Built /);
    const { image, image_build_id: buildId } = run.steps[1];
    expect(await user.get(`/builds/${buildId}`)).toMatchObject({ image, commit });
    expect(await group.get()).toMatchObject({ image });
    expect(await cloud.leftovers(run.id)).toEqual([]);
    await expectNowhere(cloud, server.deployKey.private.split('\n')[2]);
  },
);

longTest(
  'a server with another key, or a key that it does not know, fails the checkout',
  async () => {
    await user.post('/secrets', { name: 'other-key', value: newSshKey().private });
    const cases = [
      [
        { git_known_hosts: `${server.knownHosts.split(' ')[0]} ${newSshKey().public}` },
        'Host key verification failed',
      ],
      [{ git_ssh_key_secret_id: 'other-key' }, 'Permission denied (publickey)'],
    ];
    for (const [fields, said] of cases) {
      const run = await runOnce(user, configOf(['true']), { ...overSsh, ...fields });
      expect([run.status, await logOf(user, run, 'checkout')]).toEqual([
        'FAILED',
        expect.stringContaining(said),
      ]);
    }
  },
);

longTest('a build step fails with its build, and is canceled with its run', async () => {
  const building = (dockerfile) => configOf([{ build: { name: 'app', dockerfile } }], ['true']);
  const failed = await runOnce(user, building('Broken'), overSsh);
  expect(failed.status_reason).toContain('exit status 3');
  expect(failed.steps.map(({ status }) => status)).toEqual(['FAILED', 'SKIPPED']);

  const run = await start(user, await newPipeline(user, building('Slow'), overSsh));
  await printed(user, run, 'began-2');
  const canceled = await user.post(`/pipelines/runs/${run.id}/cancel`, undefined, WAIT);
  const [{ status, image_build_id: id }] = await stepsOf(user, run);
  const build = await user.get(`/builds/${id}`);
  expect([canceled.status, status, build.status]).toEqual(Array(3).fill('CANCELED'));
});

sandboxedTest(
  'saving a build step needs build:run, and a deploy key needs known hosts',
  async () => {
    await user.post('/rbac/roles', { name: 'saver', permissions: ['pipeline:create'] });
    const saver = await cloud.newMember(user, 'saver');
    const request = requestOf(configOf([{ build: { name: 'app' } }]));
    expect(refusal(await saver.try.post('/pipelines', request))).toMatchObject({
      details: { permission: 'build:run' },
    });
    const trusting = { ...request, ...overSsh, git_known_hosts: undefined };
    expect(refusal(await user.try.post('/pipelines', trusting)).message).toContain('ssh-keyscan');
  },
);

// No route makes a checkout of its own, so this writes the rows that `CheckoutsService` does.
async function checkOut(wanted) {
  const [{ id: vpcId }] = await user.get('/vpcs');
  const spec = { repositoryUrl: server.urlOf('app'), gitKnownHosts: server.knownHosts, ...wanted };
  const [{ id }] = await cloud.sql(
    'INSERT INTO checkouts (tenant_id, user_id, vpc_id, spec) VALUES ($1, $2, $3, $4) RETURNING id',
    [user.tenantId, user.userId, vpcId, spec],
  );
  await cloud.sql(
    `INSERT INTO secret_uses (holder_id, resource_id, variable, secret_id) VALUES ($1, $1, 'key', $2)`,
    [id, (await user.get('/secrets/deploy-key')).id],
  );
  await cloud.sql(
    `INSERT INTO job_executions (kind, queue, resource_id, tenant_id, due_at)
     VALUES ('checkout', 'pipeline', $1, $2, now())`,
    [id, user.tenantId],
  );
  const finished = 'SELECT "end" FROM checkouts WHERE id = $1 AND finished_at IS NOT NULL';
  const end = await eventually(async () => (await cloud.sql(finished, [id]))[0]?.end ?? false);
  expect(await cloud.leftovers(id)).toEqual([]);
  return end;
}

longTest('a ref that is no branch becomes a context, without a run', async () => {
  server.git('app', 'checkout', '--detach');
  const proposed = server.commit('app', { proposal: 'proposed\n' });
  server.git('app', 'update-ref', 'refs/pull/7/head', proposed);
  const ref = 'refs/pull/7/head';
  const end = await checkOut({ ref, withSubmodules: true });
  expect(end).toMatchObject({ status: 'SUCCEEDED', commit: proposed });
  const { image } = await user.post('/builds', { name: 'preview', context: end.context }, WAIT);
  expect(await outputIn(user, image, 'cat /app/proposal /app/library/text')).toBe(
    'proposed\nfrom the submodule\n',
  );
  expect(await checkOut({ ref, commit: proposed.slice(0, 8) })).toMatchObject({ commit: proposed });
  expect((await checkOut({ ref: 'refs/pull/8/head' })).reason).toContain(
    "couldn't find remote ref",
  );
});
