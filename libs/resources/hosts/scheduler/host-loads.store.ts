import { Injectable } from '@nestjs/common';
import { Database } from '#platform';
import type { Load } from './placement-rules.js';

/** What a row of `placements` reserves of its host. */
const TAKEN = `CASE WHEN is_waiting THEN 0 ELSE cpus::numeric END AS cpus,
  CASE WHEN is_waiting THEN 0 ELSE memory_mb END AS memory_mb`;

/** Reads each host's load without reading each of its placements. */
@Injectable()
export class HostLoadsStore {
  constructor(private readonly db: Database) {}

  /**
   * The load of each host, by its id.
   * @param apartFrom a resource to leave out. The other members of its spread group are counted.
   */
  async read(apartFrom?: {
    id: string;
    spreadGroupId?: string | null;
  }): Promise<Map<string, Load>> {
    const loads = await this.db.query<Load & { hostId: string }>(
      `SELECT host_id AS "hostId", sum(placements) AS placements, sum(spread) AS "inSpreadGroup",
         sum(cpus)::float8 AS cpus, sum(memory_mb)::float8 AS "memoryMb"
       FROM (
         SELECT host_id, placements, 0 AS spread, cpus, memory_mb FROM host_loads
         UNION ALL
         SELECT host_id, -1, 0, -cpus, -memory_mb
         FROM (SELECT host_id, ${TAKEN} FROM placements WHERE id = $1) own
         UNION ALL
         SELECT host_id, 0, 1, 0, 0 FROM placements WHERE spread_group_id = $2 AND id <> $1 AND NOT is_waiting
       ) parts GROUP BY host_id`,
      [apartFrom?.id, apartFrom?.spreadGroupId],
    );
    return new Map(loads.map((load) => [load.hostId, load]));
  }

  /**
   * Replaces a host's rows with one that is summed afresh. One statement sees a placement's change
   * together with its row, or neither. Only the holder of the host's lease may call this.
   */
  async recount(hostId: string): Promise<void> {
    await this.db.query(
      `WITH outdated AS (DELETE FROM host_loads WHERE host_id = $1)
       INSERT INTO host_loads (host_id, placements, cpus, memory_mb)
       SELECT $1, count(*), sum(cpus), sum(memory_mb)
       FROM (SELECT ${TAKEN} FROM placements WHERE host_id = $1) own HAVING count(*) > 0`,
      [hostId],
    );
  }
}
