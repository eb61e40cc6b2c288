import { Injectable } from '@nestjs/common';
import { Quotas } from '#resources/identity';
import { newPassword } from '../connections/credentials.js';
import type { DatastoreWithSet } from '../datastore.entity.js';
import type { ReplicaSet } from '../replica-set.entity.js';
import { DEDICATED_ONLY_FIELDS, Tier } from '../tiers/tier.js';
import type { EngineVersion, NewDatastore, Reservation } from '../tiers/tier.js';
import { HostedAccountStore } from './hosted-account.store.js';

const VERSIONS = ['17', '18', '16', '15', '14'];
const DEFAULT_STORAGE_GB = 1;

/** A PostgreSQL database in a project of its own at Neon. */
@Injectable()
export class HostedTier extends Tier {
  readonly name = 'hosted';
  readonly unsupportedFields = [
    ...DEDICATED_ONLY_FIELDS,
    'dns_name',
    'backup_schedule',
    'backup_retention_days',
  ];
  override readonly whenEmpty = 'no servers, since the workers have no Neon API key';

  constructor(
    private readonly quotas: Quotas,
    private readonly account: HostedAccountStore,
  ) {
    super();
  }

  async engineVersions(): Promise<EngineVersion[]> {
    if (!(await this.account.find())?.hasKey) return [];
    return VERSIONS.map((version) => ({ engine: 'postgres', version, product: 'Neon' }));
  }

  async reserve({ set: { storageGb = DEFAULT_STORAGE_GB } }: NewDatastore): Promise<Reservation> {
    await this.quotas.assertAvailable({ storageGb });
    return {
      // Neon takes only TLS, which not every client tries by itself.
      set: { storageGb, databaseName: 'app', requiresTls: true },
      datastore: {},
      login: { username: 'cloud_user', password: newPassword() },
    };
  }

  async reserveChange(
    { set }: DatastoreWithSet,
    { storageGb = set.storageGb }: Partial<ReplicaSet>,
  ): Promise<Partial<ReplicaSet>> {
    await this.quotas.assertAvailable({ storageGb: storageGb - set.storageGb });
    return { requiresTls: true };
  }
}
