import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { BootError, messageOf, readConfiguration } from '#platform';
import type { WorkerSettings } from '#platform';
import { printWelcome } from './welcome.js';
import { Daemon } from './local/daemon.js';
import { DataFolder } from './local/data-folder.js';
import { provideEngine } from './local/engine.js';
import { assertFree, freePort } from './local/ports.js';
import { Postgres } from './local/postgres.js';
import { ownUrl, TO_BE_SUPPLIED } from './local/own-settings.js';
import { provideRedis } from './local/redis.js';
import { say } from './local/say.js';
import { SHARED_SERVERS } from './local/shared-servers.js';
import { ensureImage, systemImageNames } from './local/system-images.js';

export const SERVER = fileURLToPath(new URL('../../server/src/main.js', import.meta.url));

/** A first service has a balancer and a database. */
const NEEDED_SOONEST = ['haproxy', 'disks', 'postgres'];

interface Started {
  farewell?: string;
  stop(): Promise<void>;
}

export async function up(): Promise<void> {
  const interruption = new AbortController();
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
    process.on(signal, () => interruption.abort());
  }
  const { signal } = interruption;
  const started: Started[] = [];
  try {
    await start(started, signal);
    if (!signal.aborted) await once(signal, 'abort');
  } catch (error) {
    if (!signal.aborted) throw error;
  } finally {
    for (const service of started.reverse()) {
      if (service.farewell) say(service.farewell);
      await service.stop();
    }
  }
  say('Stopped.');
  // An image may still be building.
  process.exit(0);
}

async function start(started: Started[], signal: AbortSignal): Promise<void> {
  const keep = (service: Started) => {
    started.push(service);
    signal.throwIfAborted();
  };
  const given = Object.entries(process.env).filter(([, value]) => value?.trim());
  const data = DataFolder.open();
  const env: NodeJS.ProcessEnv = { ...data.keys(), ...Object.fromEntries(given), ROLE: 'all' };
  env.CLOUDYARD_DATA = data.path;
  const { settings, worker } = readConfiguration({ ...TO_BE_SUPPLIED, ...env });
  const { HOST, PORT } = settings;
  await assertFree(HOST, PORT);
  env.PORT = `${PORT || (await freePort())}`;

  const engine = await supply(env, data, worker, keep);
  data.writeSettings(env);

  say('Starting Cloudyard');
  const url = ownUrl(HOST, env.PORT);
  const server = new Daemon('Cloudyard', data.log('server'), {
    command: [process.execPath, SERVER],
    // Read at each restart, since the master key may have been rotated meanwhile.
    get env() {
      return process.env.CLOUDYARD_MASTER_KEY?.trim() ? env : { ...env, ...data.masterKeys() };
    },
    probe: () => assertServing(url),
  });
  await server.start();
  keep({ farewell: 'Stopping Cloudyard', stop: () => server.stop() });

  printWelcome({ url, data, hasEngine: Boolean(engine), key: data.takeOperatorKey(env) });
  if (engine) void buildTheRest(engine.host, signal);
}

/** Starts each service that `env` does not name, and names it there. Resolves to the engine, if any. */
async function supply(
  env: NodeJS.ProcessEnv,
  data: DataFolder,
  worker: WorkerSettings | undefined,
  keep: (service: Started) => void,
) {
  const engine = await provideEngine(data).catch(carryOn('instances and VPCs need an engine'));
  if (engine) {
    keep(engine);
    env.DOCKER_HOST = engine.host;
    await ensureImage(engine.host, 'toolbox').catch(carryOn('instances and VPCs will wait'));
  }
  if (!env.DATABASE_URL) {
    say('Starting Postgres');
    const postgres = await Postgres.start(data);
    keep(postgres);
    env.DATABASE_URL = postgres.url;
  }
  if (!env.REDIS_URL) {
    const redis = await provideRedis(data, engine?.host);
    keep(redis);
    env.REDIS_URL = redis.url;
  }
  for (const { setting, title, provides, start } of SHARED_SERVERS) {
    if (env[setting]) continue;
    say(`Starting the shared ${title}`);
    const shared = await start(data, worker).catch(carryOn(`there are no shared ${provides}`));
    if (!shared) continue;
    keep(shared);
    env[setting] = shared.listing;
  }
  return engine;
}

const carryOn = (consequence: string) => (error: unknown) => {
  say(`${messageOf(error)}\nGoing on without it: ${consequence}.`);
  return undefined;
};

async function assertServing(url: string): Promise<void> {
  const { ok } = await fetch(`${url}/health/ready`);
  if (!ok) throw new BootError('it is not ready');
}

async function buildTheRest(dockerHost: string, stop: AbortSignal): Promise<void> {
  for (const name of new Set([...NEEDED_SOONEST, ...systemImageNames()])) {
    try {
      await ensureImage(dockerHost, name, { quiet: true });
    } catch (error) {
      // The engine was stopped under it, and the next start builds what is left.
      if (stop.aborted) return;
      say(`The image ${name} was not built: ${messageOf(error)}`);
    }
  }
}
