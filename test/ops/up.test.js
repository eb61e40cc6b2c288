import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { Redis } from 'ioredis';
import { containedRedis, freePort, OwnEngine } from '#dist/apps/cli/src/local/index.js';
import { connectDocker } from '#drivers';
import { startCommand } from '../support/running-command.js';
import { KINDS, newShare } from '../support/shared.js';
import {
  Client,
  eventually,
  longTest,
  page,
  sandboxedTest,
  scratch,
  TOOLBOX,
  until,
} from '../support/index.js';

const CLI = 'dist/apps/cli/src/main.js';
const running = [];
afterEach(() => Promise.all(running.splice(0).map((up) => up.stop('SIGTERM'))));

function cloudyard(env, ...args) {
  const command = startCommand([process.execPath, CLI, ...args], env);
  running.push(command);
  return command;
}

async function images(data, ...args) {
  const command = cloudyard({ CLOUDYARD_DATA: data.path }, 'images', ...args);
  if ((await command.exited) !== 0) throw new Error(command.text);
}

async function up(env) {
  const command = cloudyard(env, 'up');
  let isOver = false;
  void command.exited.then(() => (isOver = true));
  await eventually(() => isOver || command.text.includes('  curl '), { withinMs: 100_000 });
  expect(command.text).toContain('Cloudyard is up');
  return Object.assign(command, { key: /CLOUDYARD_KEY=(\S+)/.exec(command.text)?.[1] });
}

longTest(
  'up supplies everything, its first request works as printed, and a restart loses nothing',
  async () => {
    const data = scratch();
    // As a clone under /root is.
    chmodSync(data.path, 0o700);
    const env = { CLOUDYARD_DATA: data.path, PORT: await freePort() };
    const first = await up(env);
    const pasted = first.text.slice(first.text.indexOf('  export ')).replace(/^\S.*/gm, '');
    const { data: web } = JSON.parse(execFileSync('sh', ['-c', pasted], { stdio: 'pipe' }));
    expect(await page(web)).toContain('Hello from web');

    expect(await first.stop('SIGINT')).toBe(0);
    expect(first.text).toMatch(/Stopping the Docker engine, and with it every instance/);
    await expect(fetch(`http://127.0.0.1:${web.endpoints[0].port}`)).rejects.toThrow();
    const secrets = readdirSync(data.file('secrets')).map((name) =>
      readFileSync(data.file('secrets', name)),
    );
    expect(secrets.join()).not.toContain(first.key);

    const second = await up(env);
    expect(second.key).toBeUndefined();
    const operator = new Client(`http://127.0.0.1:${env.PORT}`, undefined, {
      'X-API-Key': first.key,
    });
    await until(operator, '/instances/web', { id: web.id, status: 'RUNNING', status_reason: '' });
    expect(await page(web)).toContain('Hello from web');
    await operator.delete('/vpcs/default?force=true');
  },
);

longTest(
  'up without an engine serves the rest, and starts again after a rotation and a kill -9',
  async () => {
    const data = scratch();
    const env = {
      CLOUDYARD_DATA: data.path,
      PORT: await freePort(),
      DOCKER_HOST: `unix://${data.file('none')}`,
    };
    const first = await up(env);
    const operator = new Client(`http://127.0.0.1:${env.PORT}`, undefined, {
      'X-API-Key': first.key,
    });
    await eventually(async () => (await operator.get('/admin/hosts'))[0].status === 'unavailable');
    expect((await operator.try.post('/instances', { name: 'web', image: TOOLBOX })).status).toBe(
      503,
    );

    const twin = cloudyard(env, 'up');
    expect([await twin.exited, twin.text]).toEqual([
      1,
      expect.stringMatching(/Port \d+ is in use/),
    ]);

    await operator.post('/secrets', { name: 'kept', value: 'hidden' });
    const database = await newShare(operator, 'database');
    const cache = await newShare(operator, 'cache');
    await KINDS.database.write(database, 'kept');
    expect(`${database.port}`).not.toBe(new URL(data.readSettings().DATABASE_URL).port);
    const masterKey = data.secret('master-key');
    expect(await cloudyard(env, 'rotate-master-key').exited).toBe(0);
    expect(data.secret('master-key')).not.toBe(masterKey);
    expect(data.readSettings().CLOUDYARD_MASTER_KEY).toBe(data.secret('master-key'));

    await first.stop('SIGKILL');
    await up(env);
    expect((await operator.get('/secrets/kept')).value).toBe('hidden');
    expect((await operator.get('/auth/me')).is_operator).toBe(true);
    expect(await KINDS.database.read(database)).toBe('kept');
    await eventually(() => KINDS.cache.write(cache, 'back'));
    await KINDS.database.write(await newShare(operator, 'database'), 'from the pool');
  },
);

longTest(
  'images that are saved on one host run on another, where Redis can then be a container',
  async () => {
    const source = scratch('engine');
    const target = scratch();
    const file = target.file('images.tar');
    await images(source, 'save', file, 'redis', 'toolbox');
    await images(target, 'load', file);

    const engine = new OwnEngine(target);
    await engine.start();
    try {
      const docker = await connectDocker(engine.host);
      const tags = (await docker.listImages()).flatMap(({ RepoTags }) => RepoTags);
      expect(tags.sort()).toEqual(['redis', 'toolbox'].map((name) => `cloudyard/${name}:latest`));

      const redis = await containedRedis(target, engine.host);
      await redis.start();
      const client = new Redis(redis.url);
      expect(await client.config('GET', 'requirepass')).toContain(new URL(redis.url).password);
      client.disconnect();
      await redis.stop();
      expect(await docker.listContainers({ all: true })).toEqual([]);
    } finally {
      await engine.stop();
    }
  },
);

sandboxedTest(
  'the engine starts although a crash has left pid files that name another program',
  async () => {
    const engine = new OwnEngine(scratch());
    const runFolder = dirname(new URL(engine.host).pathname);
    const bystander = spawn('sleep', ['600']);
    mkdirSync(`${runFolder}/containerd`);
    for (const file of ['docker.pid', 'containerd/containerd.pid']) {
      writeFileSync(`${runFolder}/${file}`, `${bystander.pid}`);
    }
    try {
      await engine.start();
      expect(await (await connectDocker(engine.host)).listContainers()).toEqual([]);
    } finally {
      await engine.stop();
      bystander.kill();
    }
    expect(await once(bystander, 'exit')).toEqual([null, 'SIGTERM']);
  },
);
