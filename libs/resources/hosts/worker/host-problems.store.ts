import { Injectable } from '@nestjs/common';
import { Database, Handles } from '#platform';
import { withReason } from '#reconcile';
import { PROBLEMS } from '#resources/model';
import type { Problem } from '#resources/model';
import { statusOf } from '../fleet/host.entity.js';
import type { Host } from '../fleet/host.entity.js';
import { KnownHosts } from '../fleet/known-hosts.js';

interface Stake {
  hostId: string;
  tenantId: string;
  /** Such as `instance: 2, lb: 1`. */
  counts: string;
}

/** The operators hear of a host that is away, and so does each tenant that has something on it. */
@Injectable()
export class HostProblemsStore {
  constructor(
    private readonly db: Database,
    private readonly hosts: KnownHosts,
  ) {}

  @Handles(PROBLEMS)
  async find(): Promise<Problem[]> {
    const { all } = this.hosts;
    // A host that has never answered is still being set up.
    const away = all.filter(
      (host) => host.seenAt && ['unavailable', 'lost'].includes(statusOf(host, all)),
    );
    if (away.length === 0) return [];
    const stakes = await this.db.query<Stake>(
      `SELECT host_id AS "hostId", tenant_id AS "tenantId",
         string_agg(kind || ': ' || count, ', ' ORDER BY kind) AS counts
       FROM (SELECT host_id, tenant_id, kind, count(*) FROM placements
             WHERE host_id = ANY($1) AND NOT is_waiting GROUP BY 1, 2, 3) placed
       GROUP BY 1, 2`,
      [away.map(({ id }) => id)],
    );
    return away.flatMap((host) => {
      const state = statusOf(host, all) === 'lost' ? 'It is lost.' : 'It does not answer.';
      return [
        problemOf(host, null, withReason(state, host.statusReason)),
        ...stakes
          .filter(({ hostId }) => hostId === host.id)
          .map(({ tenantId, counts }) =>
            problemOf(host, tenantId, `${state} What this tenant has on it: ${counts}.`),
          ),
      ];
    });
  }
}

/** Tenants know a host only by its id. */
const problemOf = ({ id, name }: Host, tenantId: string | null, reason: string): Problem => ({
  rule: 'host_lost',
  subject: { id, tenantId, type: 'host', name: tenantId ? id : name },
  reason,
  isDown: true,
});
