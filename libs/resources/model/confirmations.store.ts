import { Injectable } from '@nestjs/common';
import { Database, pause } from '#platform';
import { Confirmation } from './confirmation.entity.js';

/** Long enough for the answers to one round of polls to arrive. */
const GATHER_MS = 100;

@Injectable()
export class Confirmations {
  private readonly gathered = new Map<string, Confirmation>();
  private nextWrite?: Promise<void>;

  constructor(private readonly db: Database) {}

  find(resourceId: string): Promise<Confirmation | null> {
    return this.db.unscoped(Confirmation).findOneBy({ resourceId });
  }

  /**
   * All that is confirmed at about one time shares one statement. That needs no fence: what a deposed
   * leader has observed is true all the same.
   */
  record(confirmation: Confirmation): Promise<void> {
    this.gathered.set(confirmation.resourceId, confirmation);
    return (this.nextWrite ??= pause(GATHER_MS).then(() => this.write()));
  }

  private async write(): Promise<void> {
    const all = [...this.gathered.values()];
    this.gathered.clear();
    this.nextWrite = undefined;
    // A resource that is gone, or is being dropped just now, is left out.
    await this.db.query(
      `INSERT INTO confirmations AS old (resource_id, confirmed_at, counter)
       SELECT id, confirmed_at, counter
       FROM unnest($1::uuid[], $2::timestamptz[], $3::bigint[]) seen (id, confirmed_at, counter)
       JOIN resources USING (id) ORDER BY id FOR KEY SHARE OF resources SKIP LOCKED
       ON CONFLICT (resource_id) DO UPDATE
       SET confirmed_at = excluded.confirmed_at, counter = excluded.counter
       WHERE old.confirmed_at < excluded.confirmed_at`,
      [
        all.map(({ resourceId }) => resourceId),
        all.map(({ confirmedAt }) => confirmedAt),
        all.map(({ counter }) => counter),
      ],
    );
  }
}
