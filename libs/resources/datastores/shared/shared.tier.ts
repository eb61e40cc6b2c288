import { Injectable } from '@nestjs/common';
import { Database } from '#platform';
import { Quotas } from '#resources/identity';
import { newPassword } from '../credentials.js';
import type { DatastoreWithSet } from '../datastore.entity.js';
import type { ReplicaSet } from '../replica-set.entity.js';
import { Tier } from '../tier.js';
import type { Admission, Draft, Offer } from '../tier.js';
import { sizeOf } from './limits.js';
import { Pool } from './pool.js';
import { tenancyOf } from './share.entity.js';
import { serving } from './shared-server.entity.js';

/** A database and a role on a shared Postgres, or a user and a prefix on a shared Redis. */
@Injectable()
export class SharedTier extends Tier {
  readonly name = 'shared';
  readonly lacks = [
    ...['vpc_id', 'instance_type', 'kms_key_id', 'parameters', 'metrics_enabled'],
    ...['pooling_enabled', 'synchronous', 'eviction_policy', 'persistence'],
  ];

  constructor(
    private readonly db: Database,
    private readonly quotas: Quotas,
    private readonly pool: Pool,
  ) {
    super();
  }

  offers(): Promise<Offer[]> {
    return this.db.query<Offer>(
      `SELECT engine, version, min(split_part(product, ' ', 1)) AS product FROM shared_servers
       WHERE is_listed AND version IS NOT NULL
       GROUP BY engine, version ORDER BY engine, string_to_array(version, '.')::integer[] DESC`,
    );
  }

  async admit({ set }: Draft): Promise<Admission> {
    const size = sizeOf(set);
    await this.quotas.assertRoom(size);
    const { password, server, ...share } = await this.pool.claim({ ...set, ...size });
    const { name, keyPrefix, connectionLimit } = tenancyOf(share);
    const databaseName = set.kind === 'cache' ? keyPrefix : name;
    return {
      set: { ...size, databaseName, connectionLimit },
      datastore: password && !set.restoreSource ? { ...serving(server), settledGeneration: 1 } : {},
      login: { username: name, password: password ?? newPassword() },
    };
  }

  async revise(
    { set }: DatastoreWithSet,
    changes: Partial<ReplicaSet>,
  ): Promise<Partial<ReplicaSet>> {
    const size = sizeOf({ ...set, ...changes });
    await this.quotas.assertRoom({
      storageGb: size.storageGb - set.storageGb,
      memoryMb: size.memoryMb - set.memoryMb,
    });
    await this.pool.assertRoomToGrow(set.id, size.memoryMb - set.memoryMb);
    return size;
  }
}
