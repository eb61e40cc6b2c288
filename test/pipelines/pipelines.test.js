import { randomUUID } from 'node:crypto';
import {
  eventually,
  longTest,
  refusal,
  times,
  TOOLBOX,
  until,
  useCloud,
  WAIT,
} from '../support/index.js';
import {
  configOf,
  GIT_TOKEN,
  githubHeaders,
  logOf,
  newPipeline,
  printed,
  PRIVATE_URL,
  requestOf,
  runOnce,
  serveGit,
  start,
  stepsOf,
} from '../support/pipelines.js';
import { newGroup } from '../support/scaling.js';
import { expectNowhere } from '../support/stored.js';

const cloud = useCloud({
  roles: ['api', 'worker'],
  images: ['git'],
  env: { CLOUDYARD_PIPELINE_CONCURRENCY: '8' },
});
const SECRET = 'pässword-0f-the-shop';
let user, commits;

beforeAll(async () => {
  user = await cloud.newUser();
  await user.post('/secrets', { name: 'password', value: SECRET });
  commits = await serveGit(user);
});

const ended = (run) =>
  until(user, `/pipelines/runs/${run.id}`, { finished_at: expect.any(String) });
const statusesOf = (steps) => steps.map(({ status }) => status);
const saying = (pattern) => expect.stringMatching(pattern);

test('a run checks out the exact commit of a private repository, and no secret gets out', async () => {
  // Each waits for the other, so they end only if they run side by side.
  const meet = (mine, other) => `touch ${mine}; until [ -e ${other} ]; do sleep 0.05; done`;
  const acrossChunks = (length) => `head -c ${length} /dev/zero | tr '\\0' x; echo "$PASSWORD"`;
  const config = {
    ...configOf(
      [
        {
          commands: [
            '\uFEFFcd /tmp\r\n',
            'pwd\r',
            'cd "$OLDPWD"',
            `${meet('a', 'b')}; cat VERSION`,
          ],
        },
        {
          commands: [
            meet('b', 'a'),
            'echo "$PASSWORD" >&2',
            acrossChunks(16_374),
            acrossChunks(16_382),
          ],
          secrets: [{ env: 'PASSWORD', secret_id: 'Password' }],
        },
      ],
      [
        {
          commands: [
            'ls; echo "$GREETING $CLOUDYARD_COMMIT [$PASSWORD$TOKEN]"',
            'grep -rl tok-[5] . || grep NoNewPrivs /proc/self/status',
          ],
        },
      ],
    ),
    environment: { GREETING: '$(hello) "all"' },
  };
  const fields = { repository_url: PRIVATE_URL, git_token_secret_id: 'git-token' };
  const run = await runOnce(user, config, fields, { commit_hash: ` ${commits[1].toUpperCase()}` });

  expect(run).toMatchObject({ status: 'SUCCEEDED', status_reason: '', commit_hash: commits[1] });
  expect(await logOf(user, run, '1a')).toBe('/tmp\nversion 2\n');
  expect((await logOf(user, run, '1b')).replace(/x{16000,}/g, 'x…')).toBe('***\nx…***\nx…***\n');
  expect(await logOf(user, run, 'stage-2/2a')).toBe(
    `VERSION\na\nb\n$(hello) "all" ${commits[1]} []\nNoNewPrivs:\t1\n`,
  );
  for (const text of [GIT_TOKEN, SECRET.slice(2)]) await expectNowhere(cloud, text, [run]);
  expect(await cloud.leftovers(run.id)).toEqual([]);
  expect(refusal(await user.try.delete('/secrets/password'))).toMatchObject({
    status: 409,
    details: { used_by: [{ type: 'pipeline', id: run.pipeline_id }] },
  });
});

test('a step outlives kill -9 of its worker: it runs once, and its log has no gap or repeat', async () => {
  const count = 'n=0; until [ -e go ]; do n=$((n + 1)); echo "line $n"; sleep 0.02; done';
  const config = configOf([`echo ran >>file; ${count}; echo "end $n"`], ['cat file']);
  const run = await start(user, await newPipeline(user, config));
  const follower = await user.stream(`/pipelines/runs/${run.id}/logs/stream?step=1a`);
  await eventually(() => follower.text.includes('line 3\n'));
  expect(await user.get(`/tenants/${user.tenantId}/quota`)).toMatchObject({ used_vcpus: 2 });

  await cloud.workers[0].kill('SIGKILL');
  const seen = await logOf(user, run);
  await cloud.spawn('worker');
  await eventually(async () => (await logOf(user, run)) !== seen);
  const [{ Id }] = await cloud.containers(run.id);
  const release = await cloud.docker.getContainer(Id).exec({ Cmd: ['touch', '/workspace/go'] });
  await release.start({ Detach: true });
  await follower.ended;

  expect(await ended(run)).toMatchObject({ status: 'SUCCEEDED', commit_hash: commits[2] });
  expect(await logOf(user, run, '2a')).toBe('ran\n');
  const last = Number(/end (\d+)/.exec(follower.text)[1]);
  const whole = `${(await times(last, (n) => `line ${n + 1}\n`)).join('')}end ${last}\n`;
  expect([follower.text, await logOf(user, run, '1a')]).toEqual([whole, whole]);
});

longTest(
  'a step that fails, hangs, floods its log or cannot start fails its run, and says why',
  async () => {
    const steps = [
      { commands: ['echo before', 'sh -c "exit 3"', 'echo after'] },
      {
        commands: [`sh -c 'trap "sleep 0.3; echo tidied; exit" TERM; sleep 600 & wait'`],
        timeout_seconds: 1,
      },
      'while echo "$(seq 20000)"; do sleep 0.05; done',
      { commands: ['true'], image: 'cloudyard/unknown' },
      "printf 'fine\\0'",
    ];
    const [run, locked, lost] = await Promise.all([
      runOnce(user, configOf(steps, ['true']), {}, { commit_hash: commits[0].slice(0, 8) }),
      runOnce(user, configOf(['true']), { repository_url: PRIVATE_URL }),
      runOnce(user, configOf(['true']), {}, { commit_hash: 'f'.repeat(40) }),
    ]);
    expect(run).toMatchObject({
      status: 'FAILED',
      status_reason: saying(/stage-1\/1a/),
      commit_hash: commits[0],
    });
    expect(run.steps).toMatchObject([
      { status: 'FAILED', exit_code: 3 },
      { status: 'FAILED', status_reason: 'It timed out after 1 s.' },
      { status: 'FAILED', status_reason: saying(/log limit/) },
      { status: 'FAILED', status_reason: saying(/never pulled/) },
      { status: 'SUCCEEDED', exit_code: 0 },
      { status: 'SKIPPED' },
    ]);
    expect(await logOf(user, run, '1a')).toBe('before\nCommand 2 exited with code 3.\n');
    expect(await logOf(user, run, '1b')).toMatch(/^tidied\n/);
    expect((await logOf(user, run, '1c')).split('\n')).toHaveLength(100_001);
    expect(await cloud.leftovers(run.id)).toEqual([]);

    for (const { status, status_reason: reason, steps } of [locked, lost]) {
      expect([status, reason, statusesOf(steps)]).toEqual([
        'FAILED',
        saying(/checkout/),
        ['SKIPPED'],
      ]);
    }
    expect(await logOf(user, locked)).toContain('could not read Username');
    expect(await logOf(user, lost)).toContain('has no commit ffff');
  },
);

test('runs of a pipeline take turns, and can be canceled, rerun and deleted under way', async () => {
  const pipeline = await newPipeline(user, configOf(['cat VERSION; sleep 600'], ['true']));
  const first = await start(user, pipeline, { commit_hash: commits[0] });
  const second = await start(user, pipeline);
  await printed(user, first, 'version 1');
  const act = (run, verb) => user.try.post(`/pipelines/runs/${run.id}/${verb}`);
  await until(user, `/pipelines/runs/${second.id}`, {
    status: 'QUEUED',
    status_reason: saying(/earlier/),
  });
  expect((await act(first, 'rerun')).status).toBe(409);

  for (const run of [second, first])
    expect((await act(run, 'cancel')).body.data.status).toBe('CANCELED');
  expect(await cloud.leftovers(first.id)).toEqual([]);
  expect(statusesOf(await stepsOf(user, first))).toEqual(['CANCELED', 'SKIPPED']);
  expect(await logOf(user, second)).toBe('');

  const third = (await act(first, 'rerun')).body.data;
  expect(third).toMatchObject({ number: 3, rerun_of: first.id, commit_hash: commits[0] });
  await printed(user, third, 'version 1');
  await user.delete(`/pipelines/${pipeline.id}`, undefined, WAIT);
  expect((await user.try.get(`/pipelines/${pipeline.id}`)).status).toBe(404);
  expect(await cloud.leftovers(third.id)).toEqual([]);
});

test('a signed push starts one run, however often it is delivered', async () => {
  const secret = 'hook-s3cret-of-the-shop';
  const pipeline = await newPipeline(user, configOf(['cat VERSION']), { webhook_secret: secret });
  const send = (provider, body, headers) =>
    cloud.anonymous.try.post(`/pipelines/${pipeline.id}/webhook/${provider}`, body, headers);
  const github = (body, more, key = secret) => send('github', body, githubHeaders(body, key, more));
  const push = (fields) => JSON.stringify({ ref: 'refs/heads/main', after: commits[0], ...fields });
  const lab = {
    'X-Gitlab-Event': 'Push Hook',
    'X-Gitlab-Token': secret,
    'X-Gitlab-Event-UUID': randomUUID(),
  };

  const refused = await Promise.all([
    github(push(), {}, 'guess'),
    send('github', push()),
    send('gitlab', push(), { ...lab, 'X-Gitlab-Token': 'guess' }),
    github('{'),
    github(push({ after: '--upload-pack=id' })),
    send('bitbucket', push()),
  ]);
  expect(refused.map(({ status }) => status)).toEqual([401, 401, 401, 400, 400, 400]);
  const ignored = await Promise.all([
    github('{}', { 'X-GitHub-Event': 'ping' }),
    github(push({ ref: 'refs/tags/main', padding: 'x'.repeat(2_000_000) })),
    send('gitlab', push({ after: '0'.repeat(40), checkout_sha: null }), lab),
  ]);
  for (const { status, body } of ignored)
    expect([status, body.data]).toEqual([202, { status: 'ignored' }]);
  expect(await user.get(`/pipelines/${pipeline.id}/runs`)).toEqual([]);

  const delivery = { 'X-GitHub-Delivery': randomUUID() };
  const form = `payload=${encodeURIComponent(push())}`;
  await times(5, () => github(form, delivery));
  const replay = await github(form, { 'X-GitHub-Delivery': randomUUID() });
  expect(replay.body.data).toEqual({ status: 'ignored' });
  await times(5, () => send('gitlab', push({ checkout_sha: commits[1] }), lab));
  await user.put(`/pipelines/${pipeline.id}`, { status: 'paused' });
  expect((await github(push())).body.data).toEqual({ status: 'ignored' });
  expect((await user.try.post(`/pipelines/${pipeline.id}/runs`, {})).status).toBe(409);

  const runs = await user.get(`/pipelines/${pipeline.id}/runs`);
  expect(runs.map((run) => run.trigger_type)).toEqual(['WEBHOOK', 'WEBHOOK']);
  await ended(runs[0]);
  const logs = await Promise.all(runs.map((run) => logOf(user, run, '1a')));
  expect(logs).toEqual(['version 2\n', 'version 1\n']);
  await expectNowhere(cloud, secret, [pipeline]);
});

test('a step rolls a scaling group, and ends as the rollout does', async () => {
  const group = await newGroup(user, { desired_count: 1, stop_grace_seconds: 1 });
  const repo = `${TOOLBOX}-${cloud.installation}`;
  const image = `${repo}:${commits[2].slice(0, 7)}`;
  await cloud.docker.getImage(TOOLBOX).tag({ repo, tag: commits[2].slice(0, 7) });
  const rollout = { group_id: group.name, image: `${repo}:\${CLOUDYARD_SHORT_COMMIT}` };
  const pipeline = await newPipeline(user, configOf([{ rollout }]));
  const images = async () =>
    (await user.get(`/instances?tag=cloudyard.group:${group.name}`))
      .filter(({ status }) => status === 'RUNNING')
      .map((instance) => instance.image);

  expect(await start(user, pipeline, {}, WAIT)).toMatchObject({ status: 'SUCCEEDED' });
  expect(await images()).toEqual([image]);
  const failed = await start(user, pipeline, { commit_hash: commits[0] }, WAIT);
  expect(failed).toMatchObject({
    status: 'FAILED',
    status_reason: saying(/new image failed.*never pulled/),
  });
  expect(await images()).toEqual([image]);
  expect(refusal(await user.try.delete(group.path)).message).toContain(pipeline.name);
  await cloud.docker.getImage(image).remove();
});

test('nobody gets through a pipeline what their role lacks', async () => {
  const group = await newGroup(user);
  await user.post('/rbac/roles', {
    name: 'builder',
    permissions: ['pipeline:create', 'pipeline:update'],
  });
  const builder = await cloud.newMember(user, 'builder');
  const rolling = configOf([{ rollout: { group_id: group.id, image: TOOLBOX } }]);
  const trusted = await newPipeline(user, configOf(['true']), { git_token_secret_id: 'git-token' });
  const answers = await Promise.all([
    builder.try.post('/pipelines', requestOf(rolling)),
    builder.try.put(`/pipelines/${trusted.id}`, { repository_url: 'http://git/elsewhere' }),
  ]);
  expect(answers.map(refusal)).toMatchObject([
    { status: 403, details: { permission: 'asg:update' } },
    { status: 403, details: { permission: 'secret:read' } },
  ]);
  const renamed = await builder.put(`/pipelines/${trusted.id}`, { name: 'renamed' });
  expect(renamed).toMatchObject({ name: 'renamed', repository_url: trusted.repository_url });
});

test('a pipeline that could not work is refused by the field, and nothing is kept', async () => {
  const stranger = await cloud.newUser();
  const good = configOf(['true']);
  const cases = [
    [{ stages: [] }, {}, /config.stages must have a stage/],
    [configOf(['true'], []), {}, /stages\[1\].steps must have at least one/],
    [configOf([{ commands: [' '] }]), {}, /commands must have/],
    [configOf([{ script: ['ls'] }]), {}, /use commands/],
    [configOf([{ rollout: { group_id: 'web', image: 'app:$TAG' } }]), {}, /no variable but/],
    [{ ...good, environment: { 'A=B': '' } }, {}, /environment key/],
    [good, { repository_url: 'file:///etc' }, /starts with https/],
    [good, { repository_url: 'git@git:team/app.git' }, /git_ssh_key_secret_id is required/],
    [good, { repository_url: 'ssh://-v/app.git' }, /must be an SSH address such as/],
    [configOf([{ image: '$CLOUDYARD_IMAGE', commands: ['ls'] }]), {}, /no variable but/],
    [configOf([{ build: { name: 'app', path: '..' } }]), {}, /build.path must be a relative/],
    [good, { repository_url: 'http://me:hidden@git/app' }, /^(?!.*hidden).*must not hold a login/],
    [good, { branch: '--upload-pack=id' }, /branch must be/],
    [good, { git_token_secret_id: 'git-token' }, /There is no secret/],
  ];
  for (const [config, fields, message] of cases) {
    const answer = await stranger.try.post('/pipelines', requestOf(config, fields));
    expect(refusal(answer)).toMatchObject({ message: saying(message) });
  }
  expect([await stranger.get('/pipelines'), await stranger.get('/vpcs')]).toEqual([[], []]);
});

longTest(
  'steps wait for room in the quota, and a run is stopped at its own time limit',
  async () => {
    const { used_vcpus: used } = await user.get(`/tenants/${user.tenantId}/quota`);
    await cloud.setQuota(user, { max_vcpus: Math.ceil(used) + 1 });
    const alone = 'mkdir busy; sleep 1; rmdir busy';
    const huge = { commands: ['true'], instance_type: 'performance-2' };
    const run = await runOnce(user, configOf([alone, alone, huge]));
    expect(statusesOf(run.steps)).toEqual(['SUCCEEDED', 'SUCCEEDED', 'FAILED']);
    expect(run.status_reason).toContain('the whole quota');
    await cloud.setQuota(user, { max_vcpus: 20 });

    const stubborn = "trap '' TERM; echo begun; sleep 600";
    const late = await runOnce(user, { ...configOf([stubborn]), timeout_seconds: 6 });
    expect(late).toMatchObject({
      status_reason: saying(/run timed out/),
      steps: [{ exit_code: 137 }],
    });
  },
);

longTest(
  'a step whose container is removed is not run again, and one out of memory says so',
  async () => {
    const run = await start(user, await newPipeline(user, configOf(['echo begun; sleep 600'])));
    await printed(user, run, 'begun');
    await cloud.workers[0].kill();
    const [{ Id }] = await cloud.containers(run.id);
    await cloud.docker.getContainer(Id).remove({ force: true });
    await cloud.spawn('worker');
    expect(await ended(run)).toMatchObject({
      status: 'FAILED',
      status_reason: saying(/outcome is unknown/),
    });
    expect(await logOf(user, run, '1a')).toBe('begun\n');

    const greedy = {
      commands: ['dd if=/dev/zero of=/dev/null bs=700M count=1'],
      instance_type: 'basic-1',
    };
    expect((await runOnce(user, configOf([greedy]))).status_reason).toContain('512 MB of memory');
  },
);

test('a shallow checkout has the tags of the commits that it holds', async () => {
  const step = { image: 'cloudyard/git', commands: ['git describe'] };
  const config = { ...configOf([step]), fetch_depth: 50 };
  for (const order of [{}, { commit_hash: commits[2] }]) {
    const run = await runOnce(user, config, {}, order);
    expect(await logOf(user, run)).toContain(`v2-1-g${commits[2].slice(0, 7)}`);
  }
});
