// No test has a running systemd. The units go into a root folder, and their commands are run here.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import {
  chmodSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { Redis } from 'ioredis';
import pg from 'pg';
import { firstRunning, freePort, socketOfDockerContext } from '#dist/apps/cli/src/local/index.js';
import { findProgram } from '#dist/apps/cli/src/local/programs.js';
import { install, uninstall } from '#dist/apps/cli/src/service/install.command.js';
import { Systemd } from '#dist/apps/cli/src/service/systemd.js';
import { Terminal } from '../support/command.js';
import {
  Client,
  eventually,
  launch,
  longTest,
  page,
  sandboxedTest,
  scratch,
  startSharedEngine,
} from '../support/index.js';
import { startCommand } from '../support/running-command.js';
import { newShare } from '../support/shared.js';

const UNITS = ['cloudyard-shared.service', 'cloudyard.service'];
const OPERATOR_KEY = 'operator-key-of-the-service';

const cleanUps = [];
afterEach(async () => {
  for (const cleanUp of cleanUps.splice(0).reverse()) await cleanUp();
});

function newRoot() {
  const root = scratch().file('a root');
  mkdirSync(root);
  return root;
}

const unitsIn = (root, folder = '') => {
  const path = join(root, 'etc/systemd/system', folder);
  return existsSync(path)
    ? readdirSync(path)
        .filter((name) => name.includes('.service'))
        .sort()
    : [];
};

/** Answers as much of Docker's API as finding and checking an engine needs. */
async function standInEngine(socket = scratch().file('docker.sock')) {
  const facts = { ApiVersion: '1.47', MinAPIVersion: '1.24', DockerRootDir: '/var/lib/docker' };
  const server = createServer((_, response) => response.end(JSON.stringify(facts)));
  await once(server.listen(socket), 'listening');
  cleanUps.push(() => server.close());
  return `unix://${socket}`;
}

/** Starts and stops each unit's command as systemd would. The real systemctl enables the units. */
class StandInSystemd extends Systemd {
  isLive = true;
  commands = new Map();

  hasBooted = () => true;
  isRunning = async (unit) => this.commands.get(unit).isRunning;

  async systemctl(verb, ...units) {
    const [unit] = units;
    if (verb === 'enable' || verb === 'disable') return super.systemctl(verb, ...units);
    if (verb === 'stop' || verb === 'restart') await this.commands.get(unit)?.stop();
    if (/start$/.test(verb) && !this.commands.get(unit)?.isRunning) this.#start(unit);
  }

  #start(unit) {
    const wordsOf = (key) =>
      new RegExp(`^${key}=(.*)`, 'm')
        .exec(this.readUnit(unit))[1]
        .match(/"[^"]*"|\S+/g)
        .map((word) => word.replaceAll('"', ''));
    const env = Object.fromEntries(wordsOf('Environment').map((it) => it.split('=')));
    const command = startCommand(wordsOf('ExecStart'), {
      ...env,
      CLOUDYARD_DATA: this.pathOf(env.CLOUDYARD_DATA),
    });
    this.commands.set(unit, command);
    cleanUps.push(() => command.stop());
  }
}

/** `install` reads the environment, and adds the saved settings to it. */
async function installWith(systemd, settings) {
  const before = { ...process.env };
  Object.assign(process.env, settings);
  try {
    await install({}, systemd);
  } finally {
    for (const name of Object.keys(process.env)) if (!(name in before)) delete process.env[name];
    Object.assign(process.env, before);
  }
}

const testWithSystemd = findProgram('systemd-analyze') ? sandboxedTest : test.skip;

testWithSystemd(
  'install enables units that systemd accepts, and uninstall leaves the data',
  async () => {
    const root = newRoot();
    const cli = new Terminal({}, { DOCKER_HOST: await standInEngine(), CLOUDYARD_SIGNUP: 'open' });
    expect(await cli.run('install --data', '/srv/my cloud', '--root', root)).toMatch(
      /CLOUDYARD_KEY=cyk_/,
    );
    expect(unitsIn(root, 'multi-user.target.wants')).toEqual(UNITS);
    const files = UNITS.map((unit) => join(root, 'etc/systemd/system', unit));
    const { status, stderr } = spawnSync('systemd-analyze', ['verify', ...files], {
      encoding: 'utf8',
    });
    expect([status, stderr]).toEqual([0, expect.not.stringContaining('cloudyard')]);

    await cli.run('uninstall --root', root);
    expect([...unitsIn(root), ...unitsIn(root, 'multi-user.target.wants')]).toEqual([]);
    const data = join(root, 'srv/my cloud');
    expect(readdirSync(join(data, 'secrets'))).toContain('master-key');
    expect(readFileSync(join(data, 'cloudyard.env'), 'utf8')).toContain("CLOUDYARD_SIGNUP='open'");
  },
);

longTest('install names all that a machine lacks, and leaves nothing behind', async () => {
  const root = newRoot();
  const DOCKER_HOST = await standInEngine();
  const refusal = async (env, ...more) => {
    const { code, stderr } = await new Terminal({}, { DOCKER_HOST, ...env }).try(
      'install --root',
      root,
      ...more,
    );
    expect([code, unitsIn(root), existsSync(join(root, 'var/lib/cloudyard'))]).toEqual([
      1,
      [],
      false,
    ]);
    return stderr;
  };
  const programs = scratch().path;
  expect(await refusal({ PATH: programs })).toMatch(/does not run systemd/);

  symlinkSync(findProgram('apt-get'), join(programs, 'apt-get'));
  writeFileSync(join(programs, 'systemctl'), '#!/bin/sh\necho Refused. >&2; exit 1', {
    mode: 0o755,
  });
  const bare = {
    PATH: programs,
    DOCKER_HOST: `unix://${programs}/none`,
    CLOUDYARD_BLOB_STORE: 'blobs',
  };
  expect(await refusal(bare, '--data', '/100%')).toMatch(
    /cannot name "\/100%"[^]*BLOB_STORE is a relative path[^]*apt-get install redis-server[^]*Docker engine at .* cannot be used[^]*Nothing was changed/,
  );
  expect(await refusal({ CLOUDYARD_BACKUP_STORE: '/backups' })).toMatch(
    /BACKUP_PUBLIC_KEY is needed/,
  );
  expect(await refusal({ CLOUDYARD_BACKUP_SCHEDULE: 'often' })).toMatch(/must be five cron fields/);
  expect(await refusal({ PATH: `${programs}:${process.env.PATH}` })).toMatch(
    /Refused[^]*The service is not installed/,
  );

  mkdirSync(join(root, 'used/docker'), { recursive: true });
  expect(await refusal({}, '--data', '/used')).toMatch(/"data-root": "\/used\/docker"/);
});

longTest(
  'an upgrade of the service restarts no instance, and cuts no connection to the shared tier',
  async () => {
    const engine = await startSharedEngine([]);
    cleanUps.push(() => engine.stop());
    const root = newRoot();
    const systemd = new StandInSystemd(root);
    const PORT = `${await freePort()}`;
    const settings = { DOCKER_HOST: engine.host, PORT, CLOUDYARD_OPERATOR_KEY: OPERATOR_KEY };

    const unreachable = {
      ...settings,
      DATABASE_URL: `postgres://127.0.0.1:${await freePort()}/none`,
    };
    await expect(installWith(systemd, unreachable)).rejects.toThrow(/exited before it was ready/);
    expect(unitsIn(root)).toEqual([]);
    expect([...systemd.commands.values()].filter(({ isRunning }) => isRunning)).toEqual([]);

    await installWith(systemd, settings);
    const operator = new Client(`http://127.0.0.1:${PORT}`, undefined, {
      'X-API-Key': OPERATOR_KEY,
    });
    const web = await launch(operator, { ports: '0:80' });
    const startedAt = async () =>
      (
        await operator.post(`/instances/${web.id}/exec`, {
          cmd: ['cut', '-d', ' ', '-f22', '/proc/1/stat'],
        })
      ).stdout;
    const before = await startedAt();
    const database = new pg.Client(
      (await eventually(() => newShare(operator, 'database'))).connection_string,
    );
    const cache = new Redis(
      (await eventually(() => newShare(operator, 'cache'))).connection_string,
      { retryStrategy: null, enableReadyCheck: false },
    );
    await database.connect();
    await cache.ping();

    const first = systemd.commands.get('cloudyard.service');
    await installWith(systemd, {});
    expect(await first.exited).toBe(0);
    expect((await database.query('SELECT 1 AS one')).rows).toEqual([{ one: 1 }]);
    expect(await cache.ping()).toBe('PONG');
    expect(await startedAt()).toBe(before);
    await database.end();
    cache.disconnect();

    await uninstall({}, systemd);
    expect(await page(web)).toContain(web.name);
    await installWith(systemd, {});
    expect(await operator.get('/databases')).toHaveLength(1);
    await operator.delete('/vpcs/default?force=true', undefined, { Prefer: 'wait=60' });
  },
);

test("the engine is the current Docker context's, if that is on this machine", () => {
  const DOCKER_CONFIG = scratch().path;
  for (const [name, Host] of [
    ['desktop', 'unix:///desktop.sock'],
    ['far', 'ssh://far'],
  ]) {
    const folder = join(
      DOCKER_CONFIG,
      'contexts/meta',
      createHash('sha256').update(name).digest('hex'),
    );
    mkdirSync(folder, { recursive: true });
    writeFileSync(
      join(folder, 'meta.json'),
      JSON.stringify({ Name: name, Endpoints: { docker: { Host } } }),
    );
  }
  const socketOf = (DOCKER_CONTEXT) => socketOfDockerContext({ DOCKER_CONFIG, DOCKER_CONTEXT });
  expect(socketOf()).toBeUndefined();
  writeFileSync(join(DOCKER_CONFIG, 'config.json'), '{"currentContext": "desktop"}');
  expect(socketOf()).toBe('unix:///desktop.sock');
  expect(socketOf('default')).toBeUndefined();
  expect(() => socketOf('far')).toThrow(/not a local socket/);
  expect(() => socketOf('gone')).toThrow(/no Docker context "gone"/);
});

sandboxedTest(
  'an engine that refuses the user is passed over, and named if there is no other',
  async () => {
    const folder = scratch();
    const [closed, open] = [
      await standInEngine(folder.file('closed')),
      await standInEngine(folder.file('open')),
    ];
    chmodSync(folder.file('closed'), 0o600);
    chmodSync(folder.file('open'), 0o666);
    process.seteuid('nobody');
    try {
      expect(await firstRunning([closed, open])).toBe(open);
      await expect(firstRunning([closed, `unix://${folder.file('none')}`])).rejects.toThrow(
        /usermod -aG docker/,
      );
    } finally {
      process.seteuid(0);
    }
  },
);
