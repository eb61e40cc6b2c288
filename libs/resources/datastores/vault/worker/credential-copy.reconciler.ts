import { isDeepStrictEqual } from 'node:util';
import { Inject, Injectable } from '@nestjs/common';
import {
  Database,
  definedIn,
  MINUTE_MS,
  SETTINGS,
  VaultKv,
  WORKER_SETTINGS,
  wouldChange,
} from '#platform';
import type { Settings, WorkerSettings } from '#platform';
import { done, gone, Reconciler, requeued } from '#reconcile';
import type { Outcome, Run, Setback } from '#reconcile';
import { connectionOf } from '../../connections/connection-strings.js';
import { Credentials } from '../../connections/credentials.js';
import { Datastore } from '../../datastore.entity.js';
import type { DatastoreWithSet } from '../../datastore.entity.js';
import { ReplicaSet } from '../../replica-set.entity.js';
import { fingerprintOf } from '../copy-status.js';
import { CREDENTIAL_COPY, CredentialCopy } from '../credential-copy.entity.js';

/** Only a read notices an entry that someone else has changed or deleted. */
const RECHECK_MS = 5 * MINUTE_MS;

/**
 * Keeps one entry in Vault equal to what the route `connection` answers. A run reads the entry's
 * version before it reads the login, and its write names that version. So Vault refuses a late write
 * once a newer login is there.
 */
@Injectable()
export class CredentialCopyReconciler extends Reconciler {
  readonly kind = CREDENTIAL_COPY;
  private readonly kv?: VaultKv;

  constructor(
    @Inject(SETTINGS) settings: Settings,
    @Inject(WORKER_SETTINGS) { CLOUDYARD_VAULT_KV_MOUNT: mount }: WorkerSettings,
    private readonly db: Database,
    private readonly credentials: Credentials,
  ) {
    super();
    const { CLOUDYARD_VAULT_URL: url } = settings;
    if (url && mount) this.kv = new VaultKv(url, mount, settings);
  }

  private get copies() {
    return this.db.unscoped(CredentialCopy);
  }

  async reconcile(run: Run): Promise<Outcome> {
    const copy = await this.copies.findOneBy({ id: run.id });
    const dropRow = () => this.copies.delete(run.id);
    if (!copy || !this.kv) return gone(dropRow);

    const entry = await this.kv.read(copy.path);
    const resource = await this.find(copy.datastoreId);
    if (!resource) {
      await this.kv.remove(copy.path);
      return gone(dropRow);
    }
    const connection = connectionOf(resource, (await this.credentials.open(resource.set)).login);
    const data = definedIn({ name: resource.datastore.name, ...connection });
    if (!connection && entry.version === 0) {
      await this.record(run, copy, { error: null });
      return done(RECHECK_MS);
    }
    if (!isDeepStrictEqual(entry.data, data)) {
      await this.record(run, copy, { fingerprint: null });
      // Vault would accept a late first write after the entry's removal, so that write has no secret.
      const isFirst = entry.version === 0;
      const isWritten = await this.kv.replace(copy.path, entry.version, isFirst ? {} : data);
      if (isFirst || !isWritten) return requeued();
    }
    const seen = { mount: this.kv.mount, fingerprint: fingerprintOf(resource), error: null };
    await this.record(run, copy, seen);
    return done(RECHECK_MS);
  }

  override async explain(id: string, { reason }: Setback): Promise<void> {
    await this.copies.update(id, { error: reason });
  }

  private async record(run: Run, copy: CredentialCopy, seen: Partial<CredentialCopy>) {
    if (!wouldChange(copy, seen)) return;
    await run.write(() => this.copies.update(copy.id, seen));
    Object.assign(copy, seen);
  }

  /** Undefined once it is being deleted. */
  private async find(id: string): Promise<DatastoreWithSet | undefined> {
    const datastore = await this.db.unscoped(Datastore).findOneBy({ id });
    if (!datastore || datastore.deletedAt) return undefined;
    const set = await this.db.unscoped(ReplicaSet).findOneBy({ id: datastore.setId });
    // A promoted replica's old set can be deleted between the two reads.
    return set ? { datastore, set } : this.find(id);
  }
}
