import type { Database } from '#platform';
import type { Run } from '../reconciler.js';
import { URGENCY } from '../work-kind.js';
import type { QueueName } from '../work-kind.js';
import type { Lease } from './lease.js';
import type { Leases } from './leases.js';

/** What a reconciler may do with a lease. */
export class LeasedRun implements Run {
  readonly id: string;
  readonly entryId: string;
  readonly tenantId: string | null;
  readonly failures: number;
  readonly isUrgent: boolean;
  nextQueue: QueueName;

  constructor(
    readonly lease: Lease,
    private readonly db: Database,
    private readonly leases: Leases,
  ) {
    const { entry } = lease;
    this.id = entry.id;
    this.entryId = entry.entryId;
    this.tenantId = entry.tenantId;
    this.failures = entry.attempts;
    this.isUrgent = entry.queue in URGENCY;
    this.nextQueue = entry.queue;
  }

  moveTo(queue: QueueName): void {
    this.nextQueue = queue;
  }

  whenHeld(): Promise<void> {
    return this.lease.whenHeld();
  }

  async write<T>(work: () => Promise<T>): Promise<T> {
    // An open transaction may have locked the entry, and waiting would then block the renewal.
    if (!this.db.isInTransaction) await this.whenHeld();
    return this.db.transaction(async () => {
      const result = await work();
      await this.leases.fence(this.lease);
      return result;
    });
  }
}
