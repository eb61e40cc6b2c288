import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import {
  ApiError,
  assertPermitted,
  assertVersion,
  currentActor,
  Database,
  DataKeys,
  firstFewOf,
  Handles,
  Hooks,
  quote,
} from '#platform';
import type { DataKey, ExpectedVersion, Hook, Page, PageQuery } from '#platform';
import { History } from '#resources/history';
import { grantableOf, Quotas } from '#resources/identity';
import { Dependencies, inUse } from '#resources/model';
import { purposeOf, SecretUse } from './secret-use.entity.js';
import { SecretValues } from './secret-values.js';
import { placeOf, SecretVersion } from './secret-version.entity.js';
import type { CreateSecretDto } from './secret.dto.js';
import { Secret } from './secret.entity.js';
import { SecretsStore } from './secrets.store.js';

const MAX_SECRETS = 1000;
const MAX_VERSIONS = 100;

/** Called in the transaction that gives a secret a new version. */
export const SECRET_CHANGED: Hook<[secretId: string]> = { name: 'secret changed' };

@Injectable()
export class SecretsService {
  constructor(
    private readonly db: Database,
    private readonly hooks: Hooks,
    private readonly store: SecretsStore,
    private readonly dataKeys: DataKeys,
    private readonly values: SecretValues,
    private readonly quotas: Quotas,
    private readonly dependencies: Dependencies,
    private readonly history: History,
  ) {}

  private get secrets() {
    return this.db.owned(Secret, 'secret');
  }

  private get versions() {
    return this.db.owned(SecretVersion, 'version');
  }

  async create(request: CreateSecretDto, id = randomUUID()): Promise<Secret> {
    const { name, description, kms_key_id: kmsKeyId } = request;
    // The key is created before the lock, so that a slow key provider holds up no other request.
    const key = await this.dataKeys.create({ id, tenantId: currentActor().tenantId }, kmsKeyId);
    await this.quotas.lock();
    await this.secrets.assertBelowLimit(MAX_SECRETS);
    const secret = await this.secrets.insert({ id, name, description, kmsKeyId, version: 1 });
    await this.insertVersion(secret, key, request.value);
    await this.history.record('secret.create', secret, { name });
    return secret;
  }

  list(query: PageQuery): Promise<Page<Secret>> {
    return this.secrets.page(query);
  }

  @Handles(grantableOf('secret'))
  get(ref: string): Promise<Secret> {
    return this.secrets.get(ref);
  }

  /** Every reading is audited, in a transaction that commits before the value leaves. */
  read(ref: string, version?: string) {
    return this.db.transaction(async () => {
      const secret = await this.secrets.lock(ref);
      const row = await this.versionOf(secret, version ?? secret.version);
      const value = await this.values.open(secret, row.version);
      secret.lastAccessedAt = new Date();
      await this.store.recordAccess(secret.id, secret.lastAccessedAt);
      await this.history.record('secret.read', secret, { name: secret.name, version: row.version });
      return { secret, row, value };
    });
  }

  async delete(ref: string): Promise<void> {
    const secret = await this.secrets.lock(ref);
    await this.assertUnused(secret);
    await this.secrets.delete(secret);
    await this.history.record('secret.delete', secret, { name: secret.name });
  }

  async addVersion(ref: string, value: string, expected: ExpectedVersion): Promise<SecretVersion> {
    const secret = await this.secrets.lock(ref);
    assertVersion(secret, expected);
    await this.versions.assertBelowLimit(MAX_VERSIONS, { secretId: secret.id });
    const { name, version } = await this.secrets.update(secret, { version: secret.version + 1 });
    const row = await this.insertVersion(secret, await this.dataKeys.of(secret), value);
    await this.history.record('secret.add_version', secret, { name, version });
    await this.hooks.call(SECRET_CHANGED, secret.id);
    return row;
  }

  async listVersions(ref: string, query: PageQuery): Promise<Page<SecretVersion>> {
    const { id: secretId } = await this.secrets.get(ref);
    return this.versions.page(query, { where: { secretId }, newestFirst: true });
  }

  async deleteVersion(ref: string, given: string): Promise<void> {
    const secret = await this.secrets.lock(ref);
    const row = await this.versionOf(secret, given);
    const { version } = row;
    if (version === secret.version) {
      const message = `Version ${version} is the latest. Add another first, or delete the secret.`;
      throw new ApiError('CONFLICT', message);
    }
    await this.assertUnused(secret, version);
    await this.versions.delete(row);
    await this.history.record('secret.delete_version', secret, { name: secret.name, version });
  }

  /**
   * Lets a holder's reconciler read a secret until `SecretValues.release`. Resolves to the secret's
   * id.
   */
  async addUse(ref: string, use: Omit<SecretUse, 'secretId'>): Promise<string> {
    assertPermitted('secret:read');
    const secret = await this.secrets.lock(ref);
    if (use.version !== null) await this.versionOf(secret, use.version);
    await this.store.addUse({ ...use, secretId: secret.id });
    await this.dependencies.add(use.resourceId, purposeOf(use), secret.id);
    return secret.id;
  }

  private insertVersion({ id: secretId, version }: Secret, key: DataKey, value: string) {
    return this.versions.insert({
      secretId,
      version,
      sealedValue: key.seal(value, placeOf(version)),
    });
  }

  private async versionOf(secret: Secret, given: string | number): Promise<SecretVersion> {
    const version = /^\d{1,9}$/.test(`${given}`) ? Number(given) : 0;
    const [row] = await this.versions.find({ secretId: secret.id, version });
    if (row) return row;
    const message = `The secret ${quote(secret.name)} has no version ${quote(`${given}`)}. Its latest is ${secret.version}.`;
    throw new ApiError('NOT_FOUND', message);
  }

  /** A dependent that is being deleted counts too, since its worker may still need the value. */
  private async assertUnused({ id: secretId }: Secret, version?: number): Promise<void> {
    let usedBy = await this.dependencies.dependentsOf(secretId);
    if (version) {
      const uses = await this.store.usesOfVersion(secretId, version);
      usedBy = usedBy.filter(({ id }) => uses.some(({ resourceId }) => resourceId === id));
    }
    if (usedBy.length === 0) return;
    const names = firstFewOf(usedBy.map(({ type, name }) => `${type} ${name}`));
    const message = `${version ? `Version ${version}` : 'The secret'} is used by ${names}. Delete those first.`;
    throw inUse(message, usedBy);
  }
}
