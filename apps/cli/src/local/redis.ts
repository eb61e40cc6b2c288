import { Redis } from 'ioredis';
import { connectDocker, SYSTEM_IMAGE_PREFIX } from '#drivers';
import { readCliScript } from '../scripts.js';
import { Daemon } from './daemon.js';
import type { DataFolder } from './data-folder.js';
import { digestOf } from './digest.js';
import { canInstall, ensurePrograms } from './packages.js';
import { freePort } from './ports.js';
import { findProgram } from './programs.js';
import { logProgress } from './progress-log.js';
import { ensureImage } from './system-images.js';

export interface LocalRedis {
  url: string;
  start(): Promise<void>;
  stop(): Promise<void>;
}

/** Nothing in Redis needs to survive a restart, so persistence is off. */
const configOf = (password: string, port: number, bind: string) =>
  `bind ${bind}\nport ${port}\nrequirepass ${password}\nsave ""\nmaxmemory-policy noeviction\n`;

export const redisUrlOf = (password: string, port: number): string =>
  `redis://:${password}@127.0.0.1:${port}`;

/** Starts Redis on a loopback port: `redis-server` if that is available, or else a container. */
export async function provideRedis(data: DataFolder, dockerHost?: string): Promise<LocalRedis> {
  const isNative = !dockerHost || findProgram('redis-server') !== undefined || canInstall();
  const redis = await (isNative ? nativeRedis(data) : containedRedis(data, dockerHost));
  logProgress(isNative ? 'Starting Redis' : 'Starting Redis in a container');
  await redis.start();
  return redis;
}

async function nativeRedis(data: DataFolder): Promise<LocalRedis> {
  await ensurePrograms({ 'redis-server': 'redis-server' });
  const password = data.secret('redis-password');
  const port = await freePort();
  const url = redisUrlOf(password, port);
  const config = data.writeSecret('redis.conf', configOf(password, port, '127.0.0.1'));
  const daemon = new Daemon('Redis', data.log('redis'), {
    command: ['redis-server', config, '--dir', data.path],
    probe: () => ping(url, 0),
  });
  return { url, start: () => daemon.start(), stop: () => daemon.stop() };
}

/**
 * The container has its own network and a stable name, so a container that a crash left behind is
 * found.
 */
export async function containedRedis(data: DataFolder, dockerHost: string): Promise<LocalRedis> {
  await ensureImage(dockerHost, 'redis');
  const docker = await connectDocker(dockerHost);
  const password = data.secret('redis-password');
  const port = await freePort();
  const url = redisUrlOf(password, port);
  const name = `cloudyard-redis-${digestOf(password, 12)}`;

  const stop = async () => {
    const filters = { name: [name] };
    for (const { Id } of await docker.listContainers({ all: true, filters })) {
      await docker.getContainer(Id).remove({ force: true });
    }
    for (const { Id } of await docker.listNetworks({ filters }))
      await docker.getNetwork(Id).remove();
  };
  const start = async () => {
    await stop();
    await docker.createNetwork({ Name: name });
    const container = await docker.createContainer({
      name,
      Image: `${SYSTEM_IMAGE_PREFIX}redis`,
      Cmd: ['sh', '-c', readCliScript('start-redis.sh')],
      Env: [`CONFIG=${configOf(password, 6379, '0.0.0.0')}`],
      ExposedPorts: { '6379/tcp': {} },
      HostConfig: {
        NetworkMode: name,
        PortBindings: { '6379/tcp': [{ HostIp: '127.0.0.1', HostPort: `${port}` }] },
        RestartPolicy: { Name: 'unless-stopped' },
      },
    });
    await container.start();
    await ping(url, 100);
  };
  return { url, start, stop };
}

export async function ping(url: string, retries: number): Promise<void> {
  const client = new Redis(url, { maxRetriesPerRequest: retries, retryStrategy: () => 100 });
  const errors: Error[] = [];
  client.on('error', (error) => errors.push(error));
  try {
    await client.ping();
  } catch (error) {
    throw errors.at(-1) ?? error;
  } finally {
    client.disconnect();
  }
}
