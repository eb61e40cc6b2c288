import { Injectable } from '@nestjs/common';
import { ENGINES, sharedServersSettingOf } from '#engines';
import type { EngineName } from '#engines';
import { Quotas } from '#resources/identity';
import { newPassword } from '../connections/credentials.js';
import type { DatastoreWithSet } from '../datastore.entity.js';
import type { ReplicaSet } from '../replica-set.entity.js';
import { DEDICATED_ONLY_FIELDS, Tier } from '../tiers/tier.js';
import type { EngineVersion, NewDatastore, Reservation } from '../tiers/tier.js';
import { shareSizeOf } from './share-limits.js';
import { SharePoolStore } from './share-pool.store.js';
import { accountOf } from './share.entity.js';
import { runningOn } from './shared-server.entity.js';

/** A database with its user, or a cache's user and key prefix, on a server that tenants share. */
@Injectable()
export class SharedTier extends Tier {
  readonly name = 'shared';
  readonly unsupportedFields = [...DEDICATED_ONLY_FIELDS, 'eviction_policy', 'persistence'];

  constructor(
    private readonly quotas: Quotas,
    private readonly pool: SharePoolStore,
  ) {
    super();
  }

  engineVersions(): Promise<EngineVersion[]> {
    return this.pool.engineVersions();
  }

  override howToProvide(engine: EngineName): string | undefined {
    const { product, shared } = ENGINES[engine];
    return (
      shared &&
      `An operator must install ${product}, and list it in ${sharedServersSettingOf(engine)}`
    );
  }

  async reserve({ set }: NewDatastore): Promise<Reservation> {
    const size = shareSizeOf(set);
    await this.quotas.assertAvailable(size);
    const { password, server, ...share } = await this.pool.claim({ ...set, ...size });
    const { name, keyPrefix, connectionLimit } = accountOf(share);
    const databaseName = set.kind === 'cache' ? keyPrefix : name;
    const isLimited = ENGINES[set.engine].shared?.limitsConnections;
    return {
      set: { ...size, databaseName, connectionLimit: isLimited ? connectionLimit : null },
      datastore:
        password && !set.restoreSource ? { ...runningOn(server), settledGeneration: 1 } : {},
      login: { username: name, password: password ?? newPassword() },
    };
  }

  async reserveChange(
    { set }: DatastoreWithSet,
    changes: Partial<ReplicaSet>,
  ): Promise<Partial<ReplicaSet>> {
    const size = shareSizeOf({ ...set, ...changes });
    await this.quotas.assertAvailable({
      storageGb: size.storageGb - set.storageGb,
      memoryMb: size.memoryMb - set.memoryMb,
    });
    await this.pool.assertMemoryToGrow(set.id, size.memoryMb - set.memoryMb);
    return size;
  }
}
