import { Outage } from '#platform';
import type { Run } from './reconciler.js';

/** For work that gives up by itself, sooner than the ledger would. An outage uses up no retry. */
export const shouldRetry = (error: unknown, run: Run, retries: number): boolean =>
  error instanceof Outage || run.failures < retries;
