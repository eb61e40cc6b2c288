import { Injectable } from '@nestjs/common';
import { Database, hashToken, Keyring, log, SECOND_MS } from '#platform';
import { permissionsOf } from '../roles/permissions.js';
import { KeyScreen } from './key-screen.js';
import type { KeyColumn } from './key-screen.js';

/** Bounds how long a revoked key or role goes on working in another process. */
const REMEMBER_MS = 0.5 * SECOND_MS;
const MAX_REMEMBERED = 10_000;

export interface Caller {
  keyId: string;
  userId: string;
  isOperator: boolean;
  /** Of an access key. */
  secret?: string;
  /** Undefined unless the user is a member of the tenant that was asked for. */
  tenant?: { id: string; isSuspended: boolean; permissions: readonly string[] };
}

interface Row {
  sealedSecret: Buffer | null;
  keyId: string;
  userId: string;
  isOperator: boolean;
  isUseStale: boolean;
  tenantId: string | null;
  status: string;
  name: string;
  isBuiltIn: boolean;
  permissions: string[];
}

/** Finds who holds a key, and what they are in a tenant. */
@Injectable()
export class Callers {
  private remembered = new Map<string, { caller: Promise<Caller | undefined>; untilMs: number }>();

  constructor(
    private readonly db: Database,
    private readonly keyring: Keyring,
    private readonly screen: KeyScreen,
  ) {}

  /**
   * @param stranger whose rate a wrong key counts against.
   * @param tenant an id or a slug; by default, the tenant that the key was made in.
   */
  identify(key: string, stranger: string, tenant?: string): Promise<Caller | undefined> {
    return this.recall('hash', hashToken(key), tenant, stranger);
  }

  /** The caller has yet to prove that they have the `secret`. */
  identifyAccessKey(id: string, stranger: string): Promise<Caller | undefined> {
    return this.recall('access_key_id', id, undefined, stranger);
  }

  /** For a request that has proved in some other way that it stands for this key. */
  identifyById(keyId: string, tenantId: string): Promise<Caller | undefined> {
    return this.recall('id', keyId, tenantId);
  }

  /** Call it with a change to who may do what, so that this process heeds it at once. */
  forgetAll(): void {
    // A new map, so that a lookup which began before the commit cannot fill it.
    this.db.afterCommit(() => (this.remembered = new Map()));
  }

  /** Requests share a lookup that is under way. One that finds no member is not kept. */
  private async recall(column: KeyColumn, value: string, tenant?: string, stranger?: string) {
    const entry = `${column} ${value} ${tenant === undefined ? '' : `in ${tenant}`}`;
    const { remembered } = this;
    const known = remembered.get(entry);
    if (known && performance.now() < known.untilMs) return known.caller;

    if (remembered.size >= MAX_REMEMBERED) remembered.clear();
    const caller = this.screen
      .mayExist(column, value, stranger)
      .then((mayExist) => (mayExist ? this.look(column, value, tenant) : undefined));
    remembered.set(entry, { caller, untilMs: performance.now() + REMEMBER_MS });
    let found: Caller | undefined;
    try {
      return (found = await caller);
    } finally {
      if (!found?.tenant) remembered.delete(entry);
    }
  }

  private async look(
    column: KeyColumn,
    value: string,
    tenant?: string,
  ): Promise<Caller | undefined> {
    const [row] = await this.db.query<Row>(
      `SELECT k.id AS "keyId", u.id AS "userId", u.is_operator AS "isOperator",
              k.sealed_secret AS "sealedSecret",
              coalesce(k.last_used_at < now() - interval '1 minute', true) AS "isUseStale",
              t.id AS "tenantId", t.status, r.name, r.is_built_in AS "isBuiltIn", r.permissions
       FROM api_keys k
       JOIN users u ON u.id = k.user_id
       LEFT JOIN (memberships m JOIN tenants t ON t.id = m.tenant_id JOIN roles r ON r.id = m.role_id)
         ON m.user_id = u.id AND coalesce(lower($2), k.tenant_id::text) IN (t.id::text, lower(t.slug))
       WHERE k.${column} = $1 AND (k.expires_at IS NULL OR k.expires_at > now())`,
      [value, tenant],
    );
    if (!row) return undefined;
    const { keyId, userId, isOperator, tenantId: id } = row;
    if (row.isUseStale) this.noteUse(keyId);
    const secret =
      row.sealedSecret && ((await this.keyring.open(row.sealedSecret, keyId)) as string);
    const caller = { keyId, userId, isOperator, secret: secret ?? undefined };
    if (!id) return caller;
    const isSuspended = row.status === 'suspended';
    const permissions = permissionsOf(row);
    return { ...caller, tenant: { id, isSuspended, permissions } };
  }

  private noteUse(keyId: string): void {
    this.db
      .query('UPDATE api_keys SET last_used_at = now() WHERE id = $1', [keyId])
      .catch((err: unknown) => log.warn({ err }, "could not note a key's use"));
  }
}
