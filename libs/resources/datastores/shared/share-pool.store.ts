import { Injectable } from '@nestjs/common';
import { BYTES_PER_MB, Database, Keyring, Outage, TimelineCheck } from '#platform';
import { ReplicaSet } from '../replica-set.entity.js';
import type { EngineVersion, NewReplicaSet } from '../tiers/tier.js';
import type { SharedServer } from './shared-server.entity.js';

const freeSharesOn = (server: string) =>
  `${server}.capacity - (SELECT count(*) FROM shares WHERE server_id = ${server}.id AND set_id IS NOT NULL)`;

/**
 * The part of a Redis's memory that is promised to caches. The rest is for connections, for
 * verifying snapshots, and for what a cache writes before it is stopped.
 */
const CACHE_MEMORY_FRACTION = 0.75;

/** The result is null for a Postgres, and for a Redis that has not answered yet. */
const freeMbOn = (server: string) =>
  `floor(${server}.memory_bytes * ${CACHE_MEMORY_FRACTION} / ${BYTES_PER_MB}) - (
     SELECT coalesce(sum(memory_mb), 0) FROM shares JOIN replica_sets ON replica_sets.id = set_id
     WHERE server_id = ${server}.id)`;

const fitsOn = (server: string, memoryMb: string) =>
  `${freeSharesOn(server)} > 0
   AND (${server}.memory_bytes IS NULL OR ${freeMbOn(server)} >= ${memoryMb}::integer)`;

type SizedShare = NewReplicaSet & Pick<ReplicaSet, 'memoryMb'>;

export interface Claim {
  id: string;
  server: SharedServer;
  /** Set only if the share is a spare that is ready for use. */
  password?: string;
}

/** Assigns shares in the request's transaction, so a request that fails has taken none. */
@Injectable()
export class SharePoolStore {
  constructor(
    private readonly db: Database,
    private readonly keyring: Keyring,
    private readonly timeline: TimelineCheck,
  ) {}

  /** The versions of the shared servers that have answered, newest first. */
  engineVersions(): Promise<EngineVersion[]> {
    return this.db.query<EngineVersion>(
      `SELECT engine, version, min(split_part(product, ' ', 1)) AS product FROM shared_servers
       WHERE is_listed AND version IS NOT NULL
       GROUP BY engine, version ORDER BY engine, string_to_array(version, '.')::integer[] DESC`,
    );
  }

  async claim(set: SizedShare): Promise<Claim> {
    // Just after the control database fails over, a spare may already belong to another tenant.
    await this.timeline.check();
    for (;;) {
      const server = await this.lockEmptiestServer(set);
      const taken = await this.takeShare(server, set);
      // The requests that held the lock first have filled this server.
      if (!taken) continue;
      const { id, sealed } = taken;
      if (!sealed || server.fault) return { id, server };
      return { id, server, password: String(await this.keyring.open(sealed, id)) };
    }
  }

  /** Holds the server's lock until the commit, so that no two requests get the same memory. */
  async assertMemoryToGrow(setId: string, byMb: number): Promise<void> {
    if (byMb <= 0) return;
    const serverOfSet =
      'shared_servers server WHERE id = (SELECT server_id FROM shares WHERE set_id = $1)';
    await this.db.query(`SELECT FROM ${serverOfSet} FOR NO KEY UPDATE`, [setId]);
    const [server] = await this.db.query<{ freeMb: number | null }>(
      `SELECT (${freeMbOn('server')})::integer AS "freeMb" FROM ${serverOfSet}`,
      [setId],
    );
    const freeMb = Math.max(server?.freeMb ?? Infinity, 0);
    if (freeMb >= byMb) return;
    throw new Outage(
      `Its shared server has room for ${freeMb} MB more, not ${byMb}. An operator must raise its maxmemory.`,
    );
  }

  /** A server that is not answering is chosen last, and the request then waits for it. */
  private async lockEmptiestServer(set: SizedShare): Promise<SharedServer> {
    const { kind, engine, version, memoryMb } = set;
    const [server] = await this.db.query<SharedServer>(
      `SELECT id, host, port, product, fault FROM shared_servers server
       WHERE engine = $1 AND version = $2 AND is_listed AND ${fitsOn('server', '$3')}
       ORDER BY fault IS NOT NULL, refuses_writes, ${freeSharesOn('server')} DESC, name
       LIMIT 1 FOR NO KEY UPDATE`,
      [engine, version, memoryMb],
    );
    if (server) return server;
    const [size, limits] = memoryMb ? [` of ${memoryMb} MB`, ' or its maxmemory'] : ['', ''];
    throw new Outage(
      `No shared server of ${engine} ${version} has room for another ${kind}${size}. ` +
        `An operator must add one, or raise its capacity${limits}.`,
    );
  }

  /** Takes a spare if one is ready, and otherwise inserts a share for a worker to provision. */
  private async takeShare({ id: serverId }: SharedServer, { id: setId, memoryMb }: SizedShare) {
    const [taken] = await this.db.query<{ id: string; sealed: Buffer | null }>(
      `WITH fitting AS (SELECT FROM shared_servers server WHERE id = $1 AND ${fitsOn('server', '$3')}),
       spare AS (
         SELECT id, sealed_password FROM shares
         WHERE server_id = $1 AND set_id IS NULL AND sealed_password IS NOT NULL
           AND EXISTS (TABLE fitting)
         LIMIT 1 FOR UPDATE SKIP LOCKED),
       ready AS (
         UPDATE shares SET set_id = $2, sealed_password = NULL FROM spare
         WHERE shares.id = spare.id RETURNING spare.id, spare.sealed_password AS sealed),
       inserted AS (
         INSERT INTO shares (server_id, set_id) SELECT $1, $2 FROM fitting
         WHERE NOT EXISTS (TABLE spare) RETURNING id, NULL::bytea AS sealed)
       TABLE ready UNION ALL TABLE inserted`,
      [serverId, setId, memoryMb],
    );
    return taken;
  }
}
