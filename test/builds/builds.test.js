import { once } from 'node:events';
import { symlinkSync } from 'node:fs';
import { createServer } from 'node:http';
import { gunzipSync } from 'node:zlib';
import { engineNameOf } from '#platform';
import {
  build,
  callRegistry,
  contextOf,
  ended,
  onToolbox,
  outputIn,
  pushEmptyImage,
  startBuild,
  tryBuild,
  writeFolder,
} from '../support/builds.js';
import { Terminal } from '../support/command.js';
import {
  eventually,
  launch,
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
import { newGroup } from '../support/scaling.js';
import { expectNowhere } from '../support/stored.js';
import { zipOf } from '../support/functions.js';
import { messagesOf } from '../support/logs.js';

const cloud = useCloud({ roles: ['api', 'worker'], images: ['builder'] });
const SECRET = 'pässword-0f-the-registry';
const STAMP = 'RUN cat /proc/sys/kernel/random/uuid >/stamp';
let user, stranger, site;

beforeAll(async () => {
  [user, stranger] = [await cloud.newUser(), await cloud.newUser()];
  await user.post('/secrets', { name: 'token', value: SECRET });
});

const SITE = `ARG BASE=${TOOLBOX}
FROM \${BASE} AS compile
ARG GREETING=unset
${STAMP}
COPY . /source
RUN echo "$GREETING $(cat /source/page)" >/index.html

FROM nowhere.invalid/unused AS unused

FROM ${TOOLBOX}
RUN --mount=type=secret,id=token cat /run/secrets/token && wc -c </run/secrets/token >/srv/www/length
COPY --link --from=compile /index.html /stamp /srv/www/
COPY --from=compile --chown=33:33 /source /source
USER 33
EXPOSE 8080
CMD ["httpd", "-f", "-p", "8080", "-h", "/srv/www"]
`;

async function buildSite(text) {
  const terminal = new Terminal(user);
  const files = { page: text, 'notes/private.txt': '-', 'notes/keep.txt': '-' };
  const folder = writeFolder({
    ...files,
    Dockerfile: `\uFEFF${SITE.replaceAll('\n', '\r\n')}`,
    '.dockerignore': Buffer.from(
      '\uFEFFnotes\r\n!notes/keep.txt\r\nDockerfile\r\n.*\r\n',
      'utf16le',
    ),
  });
  symlinkSync('page', `${folder}/link`);
  const line = 'build run site --args GREETING=Hello --secrets id=token,secret_id=token';
  const { code, stdout, stderr } = await terminal.try(line, folder);
  expect([code, stderr]).toEqual([0, expect.stringContaining('Built ')]);
  const image = stdout.trim();
  return { image, log: stderr, instance: await launch(user, { image, ports: '0:8080' }) };
}

const read = async ({ instance }, script) => (await shell(user, instance, script)).stdout;

test('a folder becomes an image that runs, with its stages, arguments and ignored files', async () => {
  site = await buildSite('world');
  expect(await page(site.instance)).toBe('Hello world\n');
  expect(
    await read(site, 'id -u; cd /source; stat -c %u page; cat link; echo; find . | sort'),
  ).toBe('33\n33\nworld\n.\n./link\n./notes\n./notes/keep.txt\n./page\n');
  const built = await user.get('/builds/site');
  expect(built).toMatchObject({ status: 'SUCCEEDED', image: site.image, exposed_ports: [8080] });
  expect(await cloud.leftovers(built.id)).toEqual([]);
  expect(await user.get('/images')).toMatchObject([{ name: 'site', image: site.image }]);
});

test('a secret reaches its command, and neither the log, a layer nor the database', async () => {
  expect(await read(site, 'cat /srv/www/length; ls /run/secrets/token')).toBe(
    `${Buffer.byteLength(SECRET)}\n`,
  );
  const stored = (path) => callRegistry(user, 'GET', `site/${path}`);
  const { config, layers } = await (await stored(`manifests/${site.image.split('@')[1]}`)).json();
  let contents = '';
  for (const { digest } of [config, ...layers.slice(1)]) {
    const bytes = Buffer.from(await (await stored(`blobs/${digest}`)).arrayBuffer());
    contents += digest === config.digest ? bytes : gunzipSync(bytes);
  }
  expect([contents.includes('Hello world'), contents.includes(SECRET)]).toEqual([true, false]);
  expect(site.log).toContain('***');
  expect(site.log).not.toContain(SECRET);
  expect((await messagesOf(user, site.id)).join('')).toBe(site.log.replace(/\r?\n/g, ''));
  await expectNowhere(cloud, SECRET);
  const viewer = await cloud.newMember(user, 'viewer');
  await user.post('/rbac/roles', { name: 'builder', permissions: ['build:run'] });
  const { context } = await viewer.get('/builds/site');
  const request = { name: 'site', context, secrets: [{ id: 'token', secret_id: 'token' }] };
  const answer = await (await cloud.newMember(user, 'builder')).try.post('/builds', request);
  expect(refusal(answer)).toMatchObject({
    status: 403,
    message: expect.stringContaining('secret:read'),
  });
});

test('a second build repeats only the steps from the changed file on', async () => {
  const second = await buildSite('again');
  expect(await page(second.instance)).toBe('Hello again\n');
  expect(await read(second, 'cat /srv/www/stamp')).toBe(await read(site, 'cat /srv/www/stamp'));
  await user.delete(`/instances/${second.instance.id}`, undefined, WAIT);
});

test('no other tenant can launch an image or build on it, by name or by digest', async () => {
  const [{ Image: onHost, ImageID: id }] = await cloud.containers(site.instance.id);
  const names = [site.image, onHost, `docker.io/${onHost}`, id, id.slice(7, 19)];
  const own = site.image.replace(user.tenantId, stranger.tenantId);
  for (const image of [...names, own]) {
    const [instance, built] = await Promise.all([
      launch(stranger, { image, instance_type: 'basic-1' }),
      tryBuild(stranger, `FROM ${image}`),
    ]);
    expect([image, instance.status, built.status]).toEqual([image, 'ERROR', 'FAILED']);
    await stranger.delete(`/instances/${instance.id}`, undefined, WAIT);
  }
  expect(await stranger.get('/images')).toEqual([]);
});

test('a broken Dockerfile fails with its reason, and leaves nothing', async () => {
  const cases = [
    [onToolbox('RNU true'), 'Line 2 of the Dockerfile has the unknown instruction "RNU".'],
    ['# nothing\n', 'The Dockerfile has no FROM.'],
    [{ README: '-' }, 'The folder has no Dockerfile'],
    ['FROM cloudyard/none', 'The host has no system image cloudyard/none'],
    [onToolbox('RUN echo trouble; exit 3'), /RUN echo trouble; exit 3.*exit status 3/],
  ];
  for (const [files, reason] of cases) {
    const failed = await tryBuild(user, files);
    expect(failed).toMatchObject({ status: 'FAILED', observed: { health: 'failed' } });
    expect(failed.status_reason).toMatch(reason);
    expect(failed.log).toMatch(reason);
    expect(await cloud.leftovers(failed.id)).toEqual([]);
  }
});

sandboxedTest(
  'a build runs confined in its VPC, shows its log as it goes, and can be canceled',
  async () => {
    const server = createServer((_, response) => response.end())
      .listen(0)
      .unref();
    await once(server, 'listening');
    const other = await launch(stranger, { instance_type: 'basic-1' });
    const [{ NetworkSettings }] = await cloud.containers(site.instance.id);
    const [{ Gateway }] = Object.values(NetworkSettings.Networks);
    const places = {
      own: `${site.instance.private_ip}:8080`,
      other: `${other.private_ip}:80`,
      host: `${Gateway}:${server.address().port}`,
    };
    for (const place of Object.values(places)) await eventually(() => fetch(`http://${place}`));
    const tries = Object.entries(places).map(
      ([name, place]) => `(curl -sm 1 ${place} >/dev/null && echo reached-$(echo ${name})) &`,
    );
    const script = `RUN ${tries.join(' ')} wait; echo done-$((1+1)); sleep 600`;
    const started = await startBuild(user, onToolbox(script));
    const log = await user.stream(`/builds/${started.id}/logs`);
    await eventually(() => expect(log.text).toContain('done-2'));
    server.close();
    expect(log.text.match(/reached-\w+/g)).toEqual(['reached-own']);

    const [{ Id }] = await cloud.containers(started.id);
    const { Config, HostConfig, Mounts } = await cloud.docker.getContainer(Id).inspect();
    expect(Config.User).toBe('1000:1000');
    expect(HostConfig).toMatchObject({ Privileged: false, CapDrop: ['ALL'], Devices: null });
    expect(HostConfig.CapAdd.map((it) => it.replace('CAP_', ''))).toEqual(['SETUID', 'SETGID']);
    expect(HostConfig.Memory).toBeGreaterThan(0);
    expect(Mounts.map(({ Name, RW }) => [Name.replace(/-[\da-f-]{36}$/, ''), RW]).sort()).toEqual([
      ['cloudyard-build-base', false],
      ['cloudyard-build-cache', true],
    ]);
    const ofSite = await cloud.docker
      .getContainer(`cloudyard-instance-${site.instance.id}`)
      .inspect();
    expect(ofSite.HostConfig.SecurityOpt).toEqual(['no-new-privileges']);

    const canceled = await user.post(`/builds/${started.id}/cancel`, undefined, WAIT);
    expect(canceled.status).toBe('CANCELED');
    await log.ended;
    expect(await cloud.leftovers(started.id)).toEqual([]);
  },
);

test('a cache serves one tenant and one scope', async () => {
  // A command that is taken from the cache prints nothing.
  const files = (n) =>
    onToolbox(
      'RUN echo ran-$((1+1))',
      `RUN --mount=type=cache,target=/kept echo found-$(ls /kept); touch /kept/${n}`,
    );
  const seen = async (who, n, fields) =>
    (await build(who, files(n), fields)).log.match(/^(ran|found)-\w*$/gm);
  expect(await seen(user, 'first')).toEqual(['ran-2', 'found-']);
  const [own, ofStranger, ofFork] = [
    await seen(user, 'second'),
    ...(await Promise.all([
      seen(stranger, 'third'),
      seen(user, 'fourth', { cache_scope: 'fork' }),
    ])),
  ];
  expect(own).toEqual(['found-first']);
  expect([ofStranger, ofFork]).toEqual(Array(2).fill(['ran-2', 'found-']));
});

sandboxedTest('docker pushes an image with an API key, and a launch takes it', async () => {
  const terminal = new Terminal(user, { DOCKER_HOST: cloud.env.DOCKER_HOST });
  const docker = (line, input) => terminal.typing(input).spawn('docker', line.split(' '));
  const { host } = new URL(user.url);
  const name = `${host}/team/tools:v1`;
  const logIn = (key) => docker(`login ${host} -u anyone --password-stdin`, key);
  await docker(`tag ${TOOLBOX} ${name}`);
  expect((await logIn('cyk_wrong')).code).toBe(1);
  expect((await docker(`push ${name}`)).code).toBe(1);
  expect(await logIn(user.headers['X-API-Key'])).toMatchObject({ code: 0 });
  expect(await docker(`push ${name}`)).toMatchObject({ code: 0 });
  await docker(`rmi ${name}`);
  expect(await docker(`pull ${name}`)).toMatchObject({ code: 0 });
  await docker(`rmi ${name}`);

  const image = `cloudyard.internal/${user.tenantId}/team/tools:v1`;
  expect(await outputIn(user, image, 'echo here')).toBe('here\n');
  await logIn(stranger.headers['X-API-Key']);
  expect((await docker(`pull ${name}`)).stderr).toContain('There is no image');
});

longTest('a build starts from a built image, from one of the host, or from nothing', async () => {
  await cloud.docker.getImage(TOOLBOX).tag({ repo: 'operators/base', tag: 'v1' });
  const dockerfile = `FROM scratch AS files
COPY note /
FROM ${site.image} AS wanted
COPY --from=files /note /note
COPY --from=operators/base:v1 /usr/local/bin/start /copied
FROM ${TOOLBOX}
RUN false`;
  const files = {
    'docker/App': Buffer.from(`\uFEFF${dockerfile}`, 'utf16le'),
    'app/note': 'noted\n',
  };
  const fields = { path: 'app', dockerfile: '../docker/App', target: 'wanted' };
  const { image } = await build(user, files, fields);
  expect(await outputIn(user, image, 'cat /note /srv/www/index.html; head -n 1 /copied')).toBe(
    'noted\nHello world\n#!/bin/sh\n',
  );
});

longTest(
  'here-documents, ADD, modes, health checks and a bind mount work as in Docker',
  async () => {
    const dockerfile = `# syntax=docker/dockerfile:1\n${onToolbox(
      'ADD files.tar.gz /unpacked/',
      'COPY --chmod=700 <<END /script\necho from a here-document\nEND',
      'RUN <<END\necho more >>/unpacked/a\nEND',
      'RUN --mount=type=bind,source=note,target=/mounted cp /mounted /note',
      'HEALTHCHECK CMD ["true"]',
      'VOLUME /data',
      'USER www-data',
    )}`;
    const files = {
      Dockerfile: dockerfile,
      note: 'noted\n',
      'files.tar.gz': await contextOf({ a: 'added\n' }),
    };
    const { image } = await build(user, files);
    expect(await outputIn(user, image, 'id -un; stat -c %a /script; cat /unpacked/a /note')).toBe(
      'www-data\n700\nadded\nmore\nnoted\n',
    );
    const { Config } = await cloud.docker.getImage(engineNameOf(image)).inspect();
    expect(Config).toMatchObject({
      Healthcheck: { Test: ['CMD', 'true'] },
      Volumes: { '/data': {} },
    });
  },
);

longTest('no_cache runs every step again', async () => {
  const folder = writeFolder({ Dockerfile: onToolbox(STAMP) });
  const stampOf = async (...flags) => {
    const { image } = await new Terminal(user).json('build run app', folder, ...flags);
    return outputIn(user, image, 'cat /stamp');
  };
  const first = await stampOf();
  expect(await stampOf()).toBe(first);
  expect(await stampOf('--no-cache')).not.toBe(first);
});

longTest('a build ends at its limits of time and of output, and the cache works on', async () => {
  const slow = await tryBuild(user, onToolbox('RUN sleep 600'), { timeout_seconds: 4 });
  expect(slow.status_reason).toContain('timed out after 4 s');
  const loud = await tryBuild(user, onToolbox('RUN yes $(printf %0999d 0) | head -c 20000000'));
  expect(loud.status_reason).toContain('log limit');
  await build(user, onToolbox('RUN true'));
});

longTest('a build outlives its worker, and its log has no gap or repeat', async () => {
  const started = await startBuild(
    user,
    onToolbox('RUN for n in $(seq 40); do echo $n; sleep 0.2; done'),
  );
  await until(user, `/builds/${started.id}`, { status: 'RUNNING' });
  await cloud.workers[0].kill();
  await cloud.spawn('worker');
  const { status, log } = await ended(user, started);
  expect(status).toBe('SUCCEEDED');
  expect(log.match(/^\d+$/gm).map(Number)).toEqual(Array.from({ length: 40 }, (_, n) => n + 1));
});

const SERVER_JS = `require('http').createServer((_, it) => it.end(require('greeting'))).listen(process.env.PORT);`;
const SERVER_PY = `import http.server, os, greeting
class Handler(http.server.BaseHTTPRequestHandler):
    def do_GET(self):
        self.send_response(200); self.end_headers(); self.wfile.write(greeting.TEXT)
http.server.HTTPServer(('', int(os.environ['PORT'])), Handler).serve_forever()`;

async function pageOfFolder(folder) {
  const { image, exposed_ports } = await new Terminal(user).json('build run generated', folder);
  const instance = await launch(user, { image, ports: `0:${exposed_ports[0]}` });
  const text = await page(instance);
  await user.delete(`/instances/${instance.id}`, undefined, WAIT);
  return text;
}

longTest('a Node.js folder without a Dockerfile is installed, built and served', async () => {
  const scripts = { start: 'node server.js', build: 'cp source.js server.js' };
  const folder = writeFolder({
    'package.json': `\uFEFF${JSON.stringify({ scripts, dependencies: { greeting: 'file:greeting' } })}`,
    'greeting/package.json': '{"name": "greeting", "version": "1.0.0"}',
    'greeting/index.js': 'module.exports = "from npm"',
    'source.js': SERVER_JS,
  });
  expect(await pageOfFolder(folder)).toBe('from npm');
});

longTest('a Python folder without a Dockerfile gets its wheels, and is served', async () => {
  const info = 'greeting-1.0.dist-info';
  const wheel = await zipOf({
    'greeting.py': 'TEXT = b"from pip"',
    [`${info}/METADATA`]: 'Metadata-Version: 2.1\nName: greeting\nVersion: 1.0\n',
    [`${info}/WHEEL`]: 'Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n',
    [`${info}/RECORD`]: '',
  });
  const folder = writeFolder({
    'requirements.txt': 'greeting==1.0\r\n',
    'wheels/greeting-1.0-py3-none-any.whl': wheel,
    'app.py': SERVER_PY,
  });
  expect(await pageOfFolder(folder)).toBe('from pip');
});

test('retention spares what a revision, an instance or a tag names, and drops the rest', async () => {
  const [second] = await user.get('/images?name=site');
  const group = await newGroup(user, { image: second.image });
  await user.patch(group.path, { image: TOOLBOX }, WAIT);
  expect(refusal(await user.try.delete(`/images/${second.id}`))).toMatchObject({ status: 409 });

  const expire = async () => {
    await cloud.sql(`UPDATE stored_images SET used_at = now() - interval '15 days'`);
    // A delete has the retention run at once.
    await user.delete(`/images/${(await pushEmptyImage(user, 'spare')).id}`);
  };
  const untagged = async () =>
    (await user.get('/images')).filter(({ tags }) => tags.length === 0).map(({ image }) => image);
  await expire();
  await eventually(async () => expect(await untagged()).toEqual([second.image, site.image]));
  expect(await outputIn(user, second.image, 'cat /srv/www/index.html')).toBe('Hello again\n');

  await group.delete();
  await user.delete(`/instances/${site.instance.id}`, undefined, WAIT);
  await expire();
  await eventually(async () => {
    expect(await untagged()).toEqual([]);
    const filters = { reference: [`cloudyard.internal/${user.tenantId}/site`] };
    expect(await cloud.docker.listImages({ filters })).toEqual([]);
  });
});
