import { Injectable } from '@nestjs/common';
import { Batchers, Database, pause, RateLimit } from '#platform';

export type KeyColumn = 'hash' | 'access_key_id' | 'id';

const PAUSE_MS = 200;
const KEYS_AT_ONCE = 10_000;

/**
 * Keeps a flood of wrong keys from the database. An address that has sent too many may be shared
 * with others, so its keys are still looked for, but all together and five times a second.
 */
@Injectable()
export class KeyScreen {
  private readonly batches = new Batchers({ maxWeight: KEYS_AT_ONCE }, (values: string[], column) =>
    this.findAll(column, values),
  );

  constructor(
    private readonly db: Database,
    private readonly rateLimit: RateLimit,
  ) {}

  /** @param stranger whose rate a wrong key counts against. */
  async mayExist(column: KeyColumn, value: string, stranger?: string): Promise<boolean> {
    const isSuspect = stranger !== undefined && (await this.rateLimit.isOver(stranger));
    return !isSuspect || this.batches.add(column, value);
  }

  private async findAll(column: string, values: string[]): Promise<boolean[]> {
    await pause(PAUSE_MS);
    const rows = await this.db.query<{ value: string }>(
      `SELECT ${column} AS value FROM api_keys WHERE ${column} = ANY($1)
         AND (expires_at IS NULL OR expires_at > now())`,
      [values],
    );
    const found = new Set(rows.map(({ value }) => value));
    return values.map((value) => found.has(value));
  }
}
