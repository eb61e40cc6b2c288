import { NestFactory } from '@nestjs/core';
import type { NestFastifyApplication } from '@nestjs/platform-fastify';
import {
  BootError,
  codeOf,
  createHttpAdapter,
  DRAIN_SECONDS,
  log,
  TimelineCheck,
  nestLogger,
  pause,
  PlatformModule,
  SECOND_MS,
  Shutdown,
  startTracing,
  stopTracing,
} from '#platform';
import type { Configuration } from '#platform';
import { serveConsole } from './console.js';
import { openDatabase } from './database.js';
import { FEATURES } from './features.js';
import { serveOpenApi } from './openapi.js';

const IDLE_SWEEP_MS = 100;

class Server {}

export async function serve(configuration: Configuration): Promise<void> {
  const { settings } = configuration;
  const { ROLE, HOST, PORT } = settings;
  log.level = settings.CLOUDYARD_LOG_LEVEL;

  await startTracing(settings);
  const dataSource = await openDatabase(settings);
  const imports = [await PlatformModule.forRoot(configuration, dataSource)];
  for (const feature of FEATURES) imports.push(await feature.forRole(ROLE));
  const app = await NestFactory.create<NestFastifyApplication>(
    { module: Server, imports },
    createHttpAdapter(settings),
    { logger: nestLogger, bodyParser: false, abortOnError: false },
  );
  if (ROLE !== 'worker') {
    serveOpenApi(app);
    serveConsole(app);
  }

  await app.get(TimelineCheck).check();

  await app.listen(PORT, HOST).catch((error: unknown) => {
    const code = codeOf(error);
    if (!code || !/^(EADDR|EACCES|ENOTFOUND)/.test(code)) throw error;
    const advice = 'Set PORT or HOST to something else.';
    throw new BootError(`Cannot listen on ${HOST}:${PORT} (${code}). ${advice}`);
  });
  const delayMs = settings.CLOUDYARD_SHUTDOWN_DELAY_SECONDS * SECOND_MS;
  for (const signal of ['SIGTERM', 'SIGINT']) process.on(signal, () => void drain(app, delayMs));
  log.info({ role: ROLE, url: await app.getUrl() }, 'listening');
}

/** Leases and leadership are handed back at once; requests in progress are answered first. */
async function drain(app: NestFastifyApplication, delayMs: number): Promise<void> {
  const shutdown = app.get(Shutdown);
  if (shutdown.isStopping) return;
  shutdown.isStopping = true;
  if (delayMs > 0) await pause(delayMs);
  log.info('draining');
  shutdown.begin();
  setTimeout(() => {
    log.error(`still draining after ${DRAIN_SECONDS} s; exiting anyway`);
    process.exit(1);
  }, DRAIN_SECONDS * SECOND_MS);
  // Node closes only the connections that are idle at the moment when it is asked to.
  setInterval(() => app.getHttpServer().closeIdleConnections(), IDLE_SWEEP_MS);
  await app.close();
  await stopTracing();
  log.info('stopped');
  process.exit(0);
}
