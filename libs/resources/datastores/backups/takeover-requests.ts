import { Injectable } from '@nestjs/common';
import { assertPermitted, invalidField } from '#platform';
import type { CreationFields } from '../creation-fields.dto.js';
import { datastoreError } from '../datastore-errors.js';
import { DatastoresStore } from '../datastores.store.js';
import type { ReplicaSet } from '../replica-set.entity.js';

/** What clients of the address rely on, and what keeps the data behind it safe. A request can override these. */
const INHERITED = [
  'parameters',
  'instanceType',
  'vpcId',
  'databaseName',
  'isPooled',
  'hasMetrics',
  'hasTls',
  'requiresTls',
  'isPublished',
  'groupIds',
  'backupSchedule',
  'nextBackupAt',
  'retentionDays',
] as const satisfies (keyof ReplicaSet)[];

const invalidTakeover = (fault: string) => invalidField('take_over_address', fault);

/** Accepts or refuses a restore that is to take over its source's address. `AddressTakeover` does that. */
@Injectable()
export class TakeoverRequests {
  constructor(private readonly datastores: DatastoresStore) {}

  /** Resolves to the new set's columns. If another restore holds the address by now, that one gives it up. */
  async settingsOf(sourceId: string | null, request: CreationFields): Promise<Partial<ReplicaSet>> {
    assertPermitted('db:update');
    const source = sourceId && (await this.datastores.sets.lookUp(sourceId));
    if (!source)
      throw invalidTakeover("cannot be used: the snapshot's database is gone, with its address");
    if (source.tier !== 'dedicated')
      throw invalidTakeover(`cannot be had in the ${source.tier} tier`);
    for (const field of ['vpc_id', 'dns_name', 'ttl_seconds'] as const) {
      if (request[field]) throw invalidField(field, 'cannot be given with take_over_address');
    }
    const { datastore } = await this.datastores.holderOfAddress('database', source.primaryId);
    const holder = await this.datastores.lockActive('database', datastore.id);
    const { set } = holder;
    const others = await this.datastores.sets.find({ takesOverFromId: set.id });
    if (others.length > 0 || set.takesOverFromId) {
      const why = 'is part of another takeover. Wait for that, or delete its restored database.';
      throw datastoreError('CONFLICT', holder, why);
    }
    return { ...Object.fromEntries(INHERITED.map((it) => [it, set[it]])), takesOverFromId: set.id };
  }
}
