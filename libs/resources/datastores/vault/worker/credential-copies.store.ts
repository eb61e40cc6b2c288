import { Inject, Injectable } from '@nestjs/common';
import { Database, Handles, Installation, WORKER_SETTINGS } from '#platform';
import type { WorkerSettings } from '#platform';
import { Ledger } from '#reconcile';
import { PROBLEMS } from '#resources/model';
import type { Problem } from '#resources/model';
import type { ReplicaSetRows } from '../../worker/backend.js';
import { ReplicaSetStore } from '../../worker/replica-set.store.js';
import { isCopyCurrent } from '../copy-status.js';
import { CREDENTIAL_COPY } from '../credential-copy.entity.js';

/** So that an installation with many databases fills Vault at a steady pace. */
const MAX_ADDED_AT_ONCE = 100;

/** Finds the entries in Vault that need work. */
@Injectable()
export class CredentialCopiesStore {
  readonly mount?: string;

  constructor(
    @Inject(WORKER_SETTINGS) settings: WorkerSettings,
    private readonly db: Database,
    private readonly ledger: Ledger,
    private readonly replicaSets: ReplicaSetStore,
    private readonly installation: Installation,
  ) {
    this.mount = settings.CLOUDYARD_VAULT_KV_MOUNT;
  }

  /** Call this after each run on a replica set, with the rows that the run began with. */
  async follow({ set: { id }, members: before }: ReplicaSetRows): Promise<void> {
    if (!this.mount) return;
    const now = await this.replicaSets.find(id);
    const current = now?.members.filter((datastore) => isCopyCurrent({ datastore, set: now.set }));
    const others = [...before, ...(now?.members ?? [])].filter(
      (member) => !current?.some((it) => it.id === member.id),
    );
    if (others.length === 0) return;
    if (now?.members.some(({ credentialCopy }) => !credentialCopy)) await this.addMissing(id);
    const copyIds = others.flatMap(({ credentialCopy }) => credentialCopy?.id ?? []);
    await this.ledger.nudge(CREDENTIAL_COPY.name, copyIds);
  }

  /** Gives a row to the databases and caches that have none, in one set or in any. */
  async addMissing(setId?: string): Promise<void> {
    const missing = await this.db.query<{ id: string }>(
      `SELECT id FROM datastores WHERE deleted_at IS NULL AND ($1::uuid IS NULL OR set_id = $1)
         AND NOT EXISTS (SELECT FROM credential_copies WHERE datastore_id = datastores.id)
       LIMIT ${MAX_ADDED_AT_ONCE}`,
      [setId],
    );
    if (missing.length === 0) return;
    await this.db.transaction(async () => {
      const added = await this.db.query<{ id: string }>(
        `INSERT INTO credential_copies (datastore_id, path)
         SELECT id, concat_ws('/', 'cloudyard', tenant_id, id) FROM datastores WHERE id = ANY($1)
         ON CONFLICT DO NOTHING RETURNING id`,
        [missing.map(({ id }) => id)],
      );
      await this.ledger.requestAll(added.map((resource) => ({ kind: CREDENTIAL_COPY, resource })));
    });
  }

  /** Wakes the work of entries whose resource is gone, or that are in another mount than the setting. */
  async nudgeMisplaced(): Promise<void> {
    const copies = await this.db.query<{ id: string }>(
      `SELECT id FROM credential_copies WHERE error IS NULL
         AND (mount <> $1 OR NOT EXISTS (SELECT FROM datastores WHERE id = datastore_id))`,
      [this.mount ?? ''],
    );
    const ids = copies.map(({ id }) => id);
    if (ids.length > 0) await this.ledger.nudge(CREDENTIAL_COPY.name, ids);
  }

  /** Only operators can mend Vault, so they get one alert for all tenants. */
  @Handles(PROBLEMS)
  async problems(): Promise<Problem[]> {
    if (!this.mount) return [];
    const [failing] = await this.db.prepared.query<{ count: number; error: string | null }>(
      'SELECT count(*)::integer, min(error) AS error FROM credential_copies WHERE error IS NOT NULL',
    );
    if (!failing?.error) return [];
    const subject = {
      id: this.installation.id,
      tenantId: null,
      type: 'KV mount',
      name: this.mount,
    };
    const reason = `Credentials cannot be kept up to date in ${failing.count} of its entries. ${failing.error}`;
    return [{ rule: 'degraded', subject, reason }];
  }
}
