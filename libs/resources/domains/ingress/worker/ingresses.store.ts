import { Injectable } from '@nestjs/common';
import { Database } from '#platform';
import { HostIngress } from '../host-ingress.entity.js';
import type { RouteState } from '../host-ingress.entity.js';

type Summary = Omit<HostIngress, 'routes' | 'certificates'>;

/** What one host's ingress does for one domain. */
export interface DomainAtIngress extends Summary {
  route: RouteState | null;
  certificate: NonNullable<HostIngress['certificates'][string]> | null;
}

const SUMMARY = `host_id AS "hostId", version, surroundings, error, https_port AS "httpsPort",
  answers_challenges AS "answersChallenges"`;

@Injectable()
export class IngressesStore {
  constructor(private readonly db: Database) {}

  private get ingresses() {
    return this.db.unscoped(HostIngress);
  }

  find(hostId: string): Promise<HostIngress | null> {
    return this.ingresses.findOneBy({ hostId });
  }

  /** For a loop. It leaves out the columns that grow with the number of domains. */
  poll(): Promise<Summary[]> {
    return this.db.prepared.query(`SELECT ${SUMMARY} FROM host_ingresses`);
  }

  /** @param position is a domain's. Without it, the answer is only about the host's certificate. */
  about(host: string, position?: number): Promise<DomainAtIngress[]> {
    return this.db.query(
      `SELECT ${SUMMARY}, certificates -> $1::text AS certificate, routes -> $2::text AS route
       FROM host_ingresses`,
      [host, position],
    );
  }

  /** Adds the row of an ingress that has done nothing yet. False if the host has a row. */
  async tryInsert(hostId: string): Promise<boolean> {
    const sql =
      'INSERT INTO host_ingresses (host_id) VALUES ($1) ON CONFLICT DO NOTHING RETURNING 1';
    return (await this.db.query(sql, [hostId])).length > 0;
  }

  /** False if that error is on record already. */
  async recordError(hostId: string, error: string): Promise<boolean> {
    const changed = await this.db.query(
      `UPDATE host_ingresses SET error = $2
       WHERE host_id = $1 AND error IS DISTINCT FROM $2 RETURNING 1`,
      [hostId, error],
    );
    return changed.length > 0;
  }

  async save(ingress: HostIngress): Promise<void> {
    await this.ingresses.upsert(ingress, ['hostId']);
  }

  async delete(hostId: string): Promise<void> {
    await this.ingresses.delete({ hostId });
  }
}
