import { fileURLToPath } from 'node:url';
import { messageOf, readConfiguration } from '#platform';
import type { WorkerSettings } from '#platform';
import { Daemon } from './local/daemon.js';
import { DataFolder } from './local/data-folder.js';
import { provideEngine, SYSTEM_ENGINE } from './local/engine.js';
import { assertServing, ownUrl, TO_BE_SUPPLIED } from './local/own-settings.js';
import { assertFree, freePort } from './local/ports.js';
import { Postgres } from './local/postgres.js';
import { logProgress } from './local/progress-log.js';
import { provideRedis } from './local/redis.js';
import { loadSettingsFile } from './local/settings-file.js';
import { SHARED_SERVERS } from './local/shared-servers.js';
import { supervise } from './local/supervise.js';
import type { Track } from './local/supervise.js';
import { ensureImage, systemImagesIn } from './local/system-images.js';
import { printWelcome } from './welcome.js';

export const SERVER = fileURLToPath(new URL('../../server/src/main.js', import.meta.url));

export interface UpOptions {
  /**
   * Starts only the control plane, so that stopping it stops no workload. The Docker engine and the
   * shared servers have units of their own.
   */
  service?: boolean;
}

export const up = (options: UpOptions): Promise<void> =>
  supervise((track, signal) => start(options, track, signal));

async function start(options: UpOptions, track: Track, signal: AbortSignal): Promise<void> {
  const data = DataFolder.open();
  data.assertNotRestoring();
  loadSettingsFile(data.path);
  // With an engine named, none is started.
  if (options.service && !process.env.DOCKER_HOST?.trim()) process.env.DOCKER_HOST = SYSTEM_ENGINE;
  const given = Object.entries(process.env).filter(([, value]) => value?.trim());
  const env: NodeJS.ProcessEnv = { ...data.keys(), ...Object.fromEntries(given), ROLE: 'all' };
  env.CLOUDYARD_DATA = data.path;
  const { settings, worker } = readConfiguration({ ...TO_BE_SUPPLIED, ...env });
  const { HOST, PORT } = settings;
  await assertFree(HOST, PORT);
  env.PORT = `${PORT || (await freePort())}`;

  const engine = await startDependencies(env, data, track);
  if (options.service) await listSharedServers(env, data, worker);
  else await startSharedServers(env, data, worker, track);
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

  const key = data.takeOperatorKey(env);
  // A service's output goes to the journal, where no key belongs. `install` has shown the key.
  if (options.service) logProgress(`Cloudyard is up at ${url}`);
  else printWelcome({ url, data, hasEngine: Boolean(engine), key });
  if (engine) void rebuildOutdatedImages(engine.host, signal);
}

/**
 * Starts each service that `env` does not name, and adds its address to `env`. Resolves to the
 * engine, if any.
 */
async function startDependencies(env: NodeJS.ProcessEnv, data: DataFolder, track: Track) {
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
  return engine;
}

async function listSharedServers(
  env: NodeJS.ProcessEnv,
  data: DataFolder,
  worker?: WorkerSettings,
) {
  for (const { setting, listingOf } of SHARED_SERVERS)
    env[setting] ??= await listingOf(data, worker);
}

async function startSharedServers(
  env: NodeJS.ProcessEnv,
  data: DataFolder,
  worker: WorkerSettings | undefined,
  track: Track,
) {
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
}

const continueWithout = (consequence: string) => (error: unknown) => {
  logProgress(`${messageOf(error)}\nGoing on without it: ${consequence}.`);
  return undefined;
};

/** A worker builds the images that are missing, each when it is first needed. */
async function rebuildOutdatedImages(dockerHost: string, stop: AbortSignal): Promise<void> {
  // A build fails when the engine is stopped. The next start rebuilds what is left.
  const report = (error: unknown) => {
    if (!stop.aborted)
      logProgress(`${messageOf(error)}\nRun "cloudyard images update" to try again.`);
  };
  const images = await systemImagesIn(dockerHost).catch(report);
  for (const name of images?.outdated ?? []) await ensureImage(dockerHost, name).catch(report);
}
