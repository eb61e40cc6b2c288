import { Injectable } from '@nestjs/common';
import { SECOND_MS } from '#platform';
import { LeaderTask } from '#reconcile';
import type { Term } from '#reconcile';
import { Blobs } from './blobs.js';

const BATCH = 200;

@Injectable()
export class BlobSweepTask extends LeaderTask {
  readonly everyMs = 2 * SECOND_MS;

  constructor(private readonly blobs: Blobs) {
    super();
  }

  /**
   * This needs no fence: a blob whose removal has begun can never be owned, whichever leader
   * removes it.
   */
  async perform({ signal }: Term): Promise<void> {
    while (!signal.aborted && (await this.blobs.sweep(BATCH)) === BATCH);
  }
}
