import { Injectable } from '@nestjs/common';
import { Any } from 'typeorm';
import type { Owner } from '#drivers';
import { Database, FOR_UPDATE, Handles } from '#platform';
import { Ledger } from '#reconcile';
import { History } from '#resources/history';
import { DISK_SIZES, STOP_DISK_WRITER } from '#resources/limits';
import { nextGenerationOf } from '#resources/model';
import { InstanceDependents } from '../instance-dependents.js';
import { diskBytesOf } from '../instance-types.js';
import { INSTANCE, Instance } from '../instance.entity.js';

const ADVICE = 'Start it and delete files, resize it, or delete it.';

/** Answers the watch of the hosts' disks about instances. */
@Injectable()
export class InstanceDisks {
  constructor(
    private readonly db: Database,
    private readonly ledger: Ledger,
    private readonly dependents: InstanceDependents,
    private readonly history: History,
  ) {}

  private get instances() {
    return this.db.unscoped(Instance);
  }

  @Handles(DISK_SIZES)
  async sizesOf(ids: string[]) {
    return (await this.instances.findBy({ id: Any(ids) })).map((instance) => ({
      id: instance.id,
      sizeBytes: diskBytesOf(instance),
      isStrict: instance.hasStrictDiskSize,
    }));
  }

  @Handles(STOP_DISK_WRITER)
  async stop({ kind, id }: Owner, why: string): Promise<boolean> {
    if (kind !== INSTANCE.name) return false;
    const instance = await this.instances.findOne({ where: { id }, lock: FOR_UPDATE });
    if (!instance) return false;
    if (instance.deletedAt || instance.wanted === 'stopped') return true;

    const reason = `${why} ${ADVICE}`;
    await this.instances.update(id, {
      wanted: 'stopped',
      diskStopReason: reason,
      statusReason: reason,
      isReady: false,
      ...nextGenerationOf(instance),
    });
    await this.history.event('instance.disk_limit_reached', instance, {
      name: instance.name,
      reason,
    });
    await this.ledger.request(INSTANCE, instance);
    this.dependents.notifyChanged([id]);
    return true;
  }
}
