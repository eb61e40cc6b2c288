import { Injectable } from '@nestjs/common';
import { Batchers, pause, RateLimit } from '#platform';
import { CallersStore } from './callers.store.js';
import type { KeyColumn } from './callers.store.js';

const PAUSE_MS = 200;
const MAX_BATCH_KEYS = 10_000;

/**
 * Keeps a flood of wrong keys from the database. An address that has sent too many may be shared
 * with other clients, so its keys are still looked up, but in one batch, five times a second.
 */
@Injectable()
export class KeyPrefilter {
  private readonly batches = new Batchers(
    { maxWeight: MAX_BATCH_KEYS },
    (values: string[], column) => this.checkBatch(column, values),
  );

  constructor(
    private readonly store: CallersStore,
    private readonly rateLimit: RateLimit,
  ) {}

  /** @param rateKey the anonymous client's rate limit, which a wrong key counts against. */
  async mayExist(column: KeyColumn, value: string, rateKey?: string): Promise<boolean> {
    const isSuspect = rateKey !== undefined && (await this.rateLimit.isOver(rateKey));
    return !isSuspect || this.batches.add(column, value);
  }

  private async checkBatch(column: string, values: string[]): Promise<boolean[]> {
    await pause(PAUSE_MS);
    const existing = await this.store.existingKeys(column, values);
    return values.map((value) => existing.has(value));
  }
}
