import { Injectable } from '@nestjs/common';
import { Database, hashToken, Keyring, log, SECOND_MS } from '#platform';
import type { Actor } from '#platform';
import { limitedTo, permissionsOf } from '../roles/permissions.js';
import { rightsOf } from '../service-accounts/grants.js';
import { CallersStore } from './callers.store.js';
import type { KeyColumn } from './callers.store.js';
import { KeyPrefilter } from './key-prefilter.js';

/** Bounds how long a revoked key or role goes on working in another process. */
const CACHE_TTL_MS = 0.5 * SECOND_MS;
const MAX_CACHED = 10_000;

export interface Caller {
  keyId: string;
  userId: string;
  isOperator: boolean;
  isKeyLimited: boolean;
  hidesVariables: boolean;
  /** The secret, if the key is an access key. */
  secret?: string;
  /** Undefined unless the user is a member of the tenant that was asked for. */
  tenant?: { id: string; isSuspended: boolean } & Pick<Actor, 'permissions' | 'limitedGrants'>;
}

/** Finds a key's user, and that user's permissions in a tenant. Results are cached briefly. */
@Injectable()
export class Callers {
  private cache = new Map<string, { caller: Promise<Caller | undefined>; untilMs: number }>();

  constructor(
    private readonly db: Database,
    private readonly store: CallersStore,
    private readonly keyring: Keyring,
    private readonly prefilter: KeyPrefilter,
  ) {}

  /**
   * @param rateKey the anonymous client's rate limit, which a wrong key counts against.
   * @param tenant an id or a slug. By default, the tenant that the key was made in.
   */
  identify(key: string, rateKey: string, tenant?: string): Promise<Caller | undefined> {
    return this.lookUpCached('hash', hashToken(key), tenant, rateKey);
  }

  /** The caller has yet to prove that they have the `secret`. */
  identifyAccessKey(id: string, rateKey: string): Promise<Caller | undefined> {
    return this.lookUpCached('access_key_id', id, undefined, rateKey);
  }

  /** For a request that has proved in some other way that it stands for this key. */
  identifyById(keyId: string, tenantId: string): Promise<Caller | undefined> {
    return this.lookUpCached('id', keyId, tenantId);
  }

  /**
   * Call this with any change to who may do what, so that this process applies the change at once.
   */
  clearCache(): void {
    // A new map, so that a lookup which began before the commit cannot fill it.
    this.db.afterCommit(() => (this.cache = new Map()));
  }

  /** Requests share a lookup that is under way. A lookup that finds no member is not cached. */
  private async lookUpCached(column: KeyColumn, value: string, tenant?: string, rateKey?: string) {
    const cacheKey = `${column} ${value} ${tenant === undefined ? '' : `in ${tenant}`}`;
    const { cache } = this;
    const cached = cache.get(cacheKey);
    if (cached && performance.now() < cached.untilMs) return cached.caller;

    if (cache.size >= MAX_CACHED) cache.clear();
    const caller = this.prefilter
      .mayExist(column, value, rateKey)
      .then((mayExist) => (mayExist ? this.lookUp(column, value, tenant) : undefined));
    cache.set(cacheKey, { caller, untilMs: performance.now() + CACHE_TTL_MS });
    let result: Caller | undefined;
    try {
      return (result = await caller);
    } finally {
      if (!result?.tenant) cache.delete(cacheKey);
    }
  }

  private async lookUp(
    column: KeyColumn,
    value: string,
    tenant?: string,
  ): Promise<Caller | undefined> {
    const row = await this.store.findByKey(column, value, tenant);
    if (!row) return undefined;
    const { keyId, userId, keyPermissions, hidesVariables, tenantId: id } = row;
    const isKeyLimited = keyPermissions !== null;
    const isOperator = row.isOperator && !isKeyLimited;
    if (row.isUseStale) this.recordUse(keyId);
    const secret =
      row.sealedSecret && ((await this.keyring.open(row.sealedSecret, keyId)) as string);
    const caller = {
      keyId,
      userId,
      isOperator,
      isKeyLimited,
      hidesVariables,
      secret: secret ?? undefined,
    };
    if (!id) return caller;
    const isSuspended = row.status === 'suspended';
    const rights = row.grants
      ? rightsOf(row.grants)
      : { permissions: limitedTo(keyPermissions, permissionsOf(row)) };
    return { ...caller, tenant: { id, isSuspended, ...rights } };
  }

  private recordUse(keyId: string): void {
    this.store
      .recordKeyUse(keyId)
      .catch((err: unknown) => log.warn({ err }, "could not record a key's use"));
  }
}
