import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { Database } from '#platform';
import { Queue } from './queue.entity.js';

@Injectable()
export class QueuesStore {
  constructor(private readonly db: Database) {}

  /** Empties the queue at once. `updated_at` stays, since it tells when the settings changed. */
  async replaceStoreKey({ id }: Queue): Promise<void> {
    await this.db.query('UPDATE queues SET store = $2 WHERE id = $1', [id, randomUUID()]);
  }
}
