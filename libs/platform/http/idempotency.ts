import { hash } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import { currentContext } from '../context/context.js';
import { Keyring } from '../crypto/keyring.js';
import { Database } from '../database/database.js';
import { ApiError, invalidField } from '../errors/errors.js';
import type { ErrorType } from '../errors/errors.js';
import { PubSub } from '../redis/pub-sub.js';
import { SECOND_MS } from '../units/time.js';
import { isRecord } from './field.js';
import { headerOf } from './headers.js';

const MAX_KEY_LENGTH = 255;
const POLL_MS = 250;
/** How much longer than its wait a request may take to record its final result. */
const RECORDING_GRACE_MS = 2 * SECOND_MS;

export interface Claim {
  id: string;
  /** The URL and the body. Only its digest is stored. */
  request: string;
}

export interface Result {
  data?: unknown;
  error?: { type: ErrorType; message: string; details?: Record<string, unknown> };
}

interface Stored {
  fingerprint: string;
  result: Buffer | null;
  busy: boolean;
}

/** Makes a POST with an `Idempotency-Key` happen once. The record commits with the change itself. */
@Injectable()
export class Idempotency {
  constructor(
    private readonly db: Database,
    private readonly keyring: Keyring,
    private readonly pubSub: PubSub,
  ) {}

  claimOf(request: FastifyRequest): Claim | undefined {
    const key = request.method === 'POST' ? headerOf(request, 'idempotency-key') : undefined;
    if (key === undefined) return undefined;
    if (key.length > MAX_KEY_LENGTH) {
      throw invalidField('Idempotency-Key', `must be at most ${MAX_KEY_LENGTH} characters long`);
    }
    const { actor, client } = currentContext();
    const { body } = request;
    const caller = actor ? [actor.tenantId, actor.userId] : [client?.address];
    return {
      id: this.keyring.stableDigest(JSON.stringify([...caller, key])),
      request: JSON.stringify(
        [request.url, Buffer.isBuffer(body) ? digestOf(request, body) : (body ?? {})],
        sorted,
      ),
    };
  }

  /** False if the key is taken. Postgres holds a concurrent repeat here until the first has ended. */
  async take({ id, request }: Claim): Promise<boolean> {
    const taken = await this.db.query(
      `INSERT INTO idempotency_records AS first (id, fingerprint) VALUES ($1, $2)
       ON CONFLICT (id) DO UPDATE SET fingerprint = $2
       WHERE first.result IS NULL AND first.pending_until < now() RETURNING id`,
      [id, this.keyring.digest(request)],
    );
    return taken.length > 0;
  }

  /** Releases the key, unless its change has been made. */
  async free({ id }: Claim): Promise<void> {
    await this.db.query('DELETE FROM idempotency_records WHERE id = $1 AND result IS NULL', [id]);
  }

  /**
   * @param result undefined for a change that is yet to be made.
   * @param pendingMs how long the request may still take to record a better result.
   */
  async record({ id }: Claim, result: Result | undefined, pendingMs?: number): Promise<void> {
    await this.db.query(
      `UPDATE idempotency_records
       SET result = $2, pending_until = now() + $3 * interval '1 millisecond' WHERE id = $1`,
      [id, result && this.keyring.seal(result, id), pendingMs && pendingMs + RECORDING_GRACE_MS],
    );
    if (!pendingMs) this.db.afterCommit(() => this.pubSub.publish(`idempotency:${id}`));
  }

  /** The first request's result, once it has one. */
  async replay({ id, request }: Claim, signal: AbortSignal): Promise<unknown> {
    for await (const _ of this.pubSub.watch(`idempotency:${id}`, { everyMs: POLL_MS, signal })) {
      const [first] = await this.db.query<Stored>(
        `SELECT fingerprint, result, pending_until > now() AS busy
         FROM idempotency_records WHERE id = $1`,
        [id],
      );
      if (!first) break;
      if (!(await this.keyring.isDigestOf(first.fingerprint, request))) {
        const message = 'This Idempotency-Key was used for a different request. Send a new key.';
        throw new ApiError('CONFLICT', message);
      }
      if (first.busy) continue;
      if (!first.result) break;
      const { data, error } = (await this.keyring.open(first.result, id)) as Result;
      if (error) throw new ApiError(error.type, error.message, error.details);
      return data;
    }
    throw new ApiError('UNAVAILABLE', 'The first result could not be read. Repeat the request.');
  }
}

/** A client picks a new boundary each time that it sends a form, so the digest omits it. */
function digestOf(request: FastifyRequest, body: Buffer): string {
  const type = headerOf(request, 'content-type');
  const boundary = type && /^multipart\/.*\bboundary="?([^";]+)/i.exec(type)?.[1];
  return hash(
    'sha256',
    boundary ? body.toString('latin1').replaceAll(`--${boundary}`, '--') : body,
  );
}

/** Makes the order of an object's keys irrelevant. */
const sorted = (_key: string, value: unknown) =>
  isRecord(value)
    ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
    : value;
