import type { DataSource } from 'typeorm';
import {
  BootError,
  createDataSource,
  isDatabaseOutage,
  log,
  messageOf,
  migrate,
  pause,
  SECOND_MS,
} from '#platform';
import { SCHEMA } from './features.js';

/** Postgres often starts beside the server, and takes a moment longer. */
const CONNECT_WAIT_SECONDS = 30;

/** Connects, and runs the migrations. */
export async function openDatabase(settings: Parameters<typeof createDataSource>[0]) {
  const dataSource = await connect(() => createDataSource(settings, SCHEMA).initialize());
  await migrate(dataSource);
  return dataSource;
}

async function connect(attempt: () => Promise<DataSource>): Promise<DataSource> {
  const endsAtMs = performance.now() + CONNECT_WAIT_SECONDS * SECOND_MS;
  for (let attempts = 0; ; attempts++) {
    try {
      return await attempt();
    } catch (error) {
      const cause = messageOf(error);
      if (!isDatabaseOutage(error) || performance.now() > endsAtMs) {
        throw new BootError(`The database at DATABASE_URL cannot be used: ${cause}`);
      }
      if (attempts === 0)
        log.warn({ cause }, `waiting up to ${CONNECT_WAIT_SECONDS} s for Postgres`);
      await pause(SECOND_MS / 2);
    }
  }
}
