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
const PATIENCE_SECONDS = 30;

/** Connected, and migrated. */
export async function openDatabase(settings: Parameters<typeof createDataSource>[0]) {
  const dataSource = await connect(() => createDataSource(settings, SCHEMA).initialize());
  await migrate(dataSource);
  return dataSource;
}

async function connect(attempt: () => Promise<DataSource>): Promise<DataSource> {
  const endsAtMs = performance.now() + PATIENCE_SECONDS * SECOND_MS;
  for (let attempts = 0; ; attempts++) {
    try {
      return await attempt();
    } catch (error) {
      const cause = messageOf(error);
      if (!isDatabaseOutage(error) || performance.now() > endsAtMs) {
        throw new BootError(`The database at DATABASE_URL cannot be used: ${cause}`);
      }
      if (attempts === 0) log.warn({ cause }, `waiting up to ${PATIENCE_SECONDS} s for Postgres`);
      await pause(SECOND_MS / 2);
    }
  }
}
