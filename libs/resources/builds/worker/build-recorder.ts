import { Injectable } from '@nestjs/common';
import { Database } from '#platform';
import { Ledger, sanitizeReason } from '#reconcile';
import type { Run } from '#reconcile';
import { BUILD, Build } from '../build.entity.js';
import { BuildsStore } from '../builds.store.js';

/** Writes a build's row in a fenced transaction, and then applies the change to the build in memory. */
@Injectable()
export class BuildRecorder {
  constructor(
    private readonly db: Database,
    private readonly ledger: Ledger,
    private readonly store: BuildsStore,
  ) {}

  /** Writes what `work` resolves to, in the same transaction. */
  async update(run: Run, build: Build, work: () => Partial<Build> | Promise<Partial<Build>>) {
    const written = await run.write(async () => {
      const changes = await work();
      await this.db.unscoped(Build).update(build.id, changes);
      return changes;
    });
    Object.assign(build, written);
  }

  /** A build that has been canceled meanwhile still ends as canceled. */
  async fail(run: Run, build: Build, reason: string): Promise<void> {
    const end = { status: 'FAILED', reason: sanitizeReason(reason) } as const;
    await run.write(() => this.store.setEndIfUnset(build.id, end));
    build.end ??= end;
  }

  /** As `fail`, from outside the build's own run. Needs a transaction. */
  async stop(id: string, reason: string): Promise<void> {
    const build = await this.store.setEndIfUnset(id, { status: 'FAILED', reason });
    if (build) await this.ledger.request(BUILD, build);
  }

  setReason(id: string, reason: string): Promise<void> {
    return this.store.setReasonIfUnfinished(id, reason);
  }
}
