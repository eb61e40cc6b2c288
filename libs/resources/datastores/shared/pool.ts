import { Injectable } from '@nestjs/common';
import { BYTES_PER_MB, Database, Keyring, TimelineCheck, Outage } from '#platform';
import type { Draft } from '../tier.js';
import type { SharedServer } from './shared-server.entity.js';

const roomOn = (server: string) =>
  `${server}.capacity - (SELECT count(*) FROM shares WHERE server_id = ${server}.id AND set_id IS NOT NULL)`;

/** The rest is for connections, trial restores, and what a cache writes before it is stopped. */
const PART_FOR_CACHES = 0.75;

/** Null for a Postgres, and for a Redis that has yet to answer. */
const freeMbOn = (server: string) =>
  `floor(${server}.memory_bytes * ${PART_FOR_CACHES} / ${BYTES_PER_MB}) - (
     SELECT coalesce(sum(memory_mb), 0) FROM shares JOIN replica_sets ON replica_sets.id = set_id
     WHERE server_id = ${server}.id)`;

const fitsOn = (server: string, memoryMb: string) =>
  `${roomOn(server)} > 0
   AND (${server}.memory_bytes IS NULL OR ${freeMbOn(server)} >= ${memoryMb}::integer)`;

export interface Claim {
  id: string;
  server: SharedServer;
  /** Only of a spare that is ready for use. */
  password?: string;
}

/** Hands out shares in the request's transaction, so a request that fails has taken none. */
@Injectable()
export class Pool {
  constructor(
    private readonly db: Database,
    private readonly keyring: Keyring,
    private readonly timeline: TimelineCheck,
  ) {}

  async claim(set: Draft['set']): Promise<Claim> {
    // Just after a failover, a spare may be one that another tenant has been given.
    await this.timeline.check();
    for (;;) {
      const server = await this.lockRoomiest(set);
      const taken = await this.take(server, set);
      // Those who held the lock first have filled it.
      if (!taken) continue;
      const { id, sealed } = taken;
      if (!sealed || server.fault) return { id, server };
      return { id, server, password: String(await this.keyring.open(sealed, id)) };
    }
  }

  /** Holds the server's lock until the commit, so that no two requests get the same memory. */
  async assertRoomToGrow(setId: string, byMb: number): Promise<void> {
    if (byMb <= 0) return;
    const itsServer =
      'shared_servers server WHERE id = (SELECT server_id FROM shares WHERE set_id = $1)';
    await this.db.query(`SELECT FROM ${itsServer} FOR NO KEY UPDATE`, [setId]);
    const [server] = await this.db.query<{ freeMb: number | null }>(
      `SELECT (${freeMbOn('server')})::integer AS "freeMb" FROM ${itsServer}`,
      [setId],
    );
    const freeMb = Math.max(server?.freeMb ?? Infinity, 0);
    if (freeMb >= byMb) return;
    throw new Outage(
      `Its shared server has room for ${freeMb} MB more, not ${byMb}. An operator must raise its maxmemory.`,
    );
  }

  /** One that is away is chosen last, and the request then waits for it. */
  private async lockRoomiest(set: Draft['set']): Promise<SharedServer> {
    const { kind, engine, version, memoryMb = 0 } = set;
    const [server] = await this.db.query<SharedServer>(
      `SELECT id, host, port, product, fault FROM shared_servers server
       WHERE engine = $1 AND version = $2 AND is_listed AND ${fitsOn('server', '$3')}
       ORDER BY fault IS NOT NULL, refuses_writes, ${roomOn('server')} DESC, name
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

  /** A spare if one is ready, or else a share for a worker to make. */
  private async take({ id: serverId }: SharedServer, { id: setId, memoryMb = 0 }: Draft['set']) {
    const [taken] = await this.db.query<{ id: string; sealed: Buffer | null }>(
      `WITH room AS (SELECT FROM shared_servers server WHERE id = $1 AND ${fitsOn('server', '$3')}),
       spare AS (
         SELECT id, sealed_password FROM shares
         WHERE server_id = $1 AND set_id IS NULL AND sealed_password IS NOT NULL
           AND EXISTS (TABLE room)
         LIMIT 1 FOR UPDATE SKIP LOCKED),
       ready AS (
         UPDATE shares SET set_id = $2, sealed_password = NULL FROM spare
         WHERE shares.id = spare.id RETURNING spare.id, spare.sealed_password AS sealed),
       ordered AS (
         INSERT INTO shares (server_id, set_id) SELECT $1, $2 FROM room
         WHERE NOT EXISTS (TABLE spare) RETURNING id, NULL::bytea AS sealed)
       TABLE ready UNION ALL TABLE ordered`,
      [serverId, setId, memoryMb],
    );
    return taken;
  }
}
