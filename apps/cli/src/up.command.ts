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
import { logProgress } from './local/progress-log.js';
import { SHARED_SERVERS } from './local/shared-servers.js';
import { ensureImage, systemImageNames } from './local/system-images.js';

export const SERVER = fileURLToPath(new URL('../../server/src/main.js', import.meta.url));

/** These images are built first, because a first service usually has a balancer and a database. */
const PRIORITY_IMAGES = ['haproxy', 'disks', 'postgres'];

interface Started {
  stopMessage?: string;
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
      if (service.stopMessage) logProgress(service.stopMessage);
      await service.stop();
    }
  }
  logProgress('Stopped.');
  // An image may still be building.
  process.exit(0);
}

async function start(started: Started[], signal: AbortSignal): Promise<void> {
  const track = (service: Started) => {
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

  const engine = await startDependencies(env, data, worker, track);
  data.writeSettings(env);

  logProgress('Starting Cloudyard');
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
  track({ stopMessage: 'Stopping Cloudyard', stop: () => server.stop() });

  printWelcome({ url, data, hasEngine: Boolean(engine), key: data.takeOperatorKey(env) });
  if (engine) void buildRemainingImages(engine.host, signal);
}

/**
 * Starts each service that `env` does not name, and adds its address to `env`. Resolves to the
 * engine, if any.
 */
async function startDependencies(
  env: NodeJS.ProcessEnv,
  data: DataFolder,
  worker: WorkerSettings | undefined,
  track: (service: Started) => void,
) {
  const engine = await provideEngine(data).catch(
    continueWithout('instances and VPCs need an engine'),
  );
  if (engine) {
    track(engine);
    env.DOCKER_HOST = engine.host;
    await ensureImage(engine.host, 'toolbox').catch(
      continueWithout('instances and VPCs will wait'),
    );
  }
  if (!env.DATABASE_URL) {
    logProgress('Starting Postgres');
    const postgres = await Postgres.start(data);
    track(postgres);
    env.DATABASE_URL = postgres.url;
  }
  if (!env.REDIS_URL) {
    const redis = await provideRedis(data, engine?.host);
    track(redis);
    env.REDIS_URL = redis.url;
  }
  for (const { setting, title, provides, start } of SHARED_SERVERS) {
    if (env[setting]) continue;
    logProgress(`Starting the shared ${title}`);
    const shared = await start(data, worker).catch(
      continueWithout(`there are no shared ${provides}`),
    );
    if (!shared) continue;
    track(shared);
    env[setting] = shared.listing;
  }
  return engine;
}

const continueWithout = (consequence: string) => (error: unknown) => {
  logProgress(`${messageOf(error)}\nGoing on without it: ${consequence}.`);
  return undefined;
};

async function assertServing(url: string): Promise<void> {
  const { ok } = await fetch(`${url}/health/ready`);
  if (!ok) throw new BootError('The server is not ready');
}

async function buildRemainingImages(dockerHost: string, stop: AbortSignal): Promise<void> {
  for (const name of new Set([...PRIORITY_IMAGES, ...systemImageNames()])) {
    try {
      await ensureImage(dockerHost, name, { quiet: true });
    } catch (error) {
      // The engine was stopped during the build. The next start builds the remaining images.
      if (stop.aborted) return;
      logProgress(`The image ${name} was not built: ${messageOf(error)}`);
    }
  }
}
