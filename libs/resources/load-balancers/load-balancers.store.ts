import { Injectable } from '@nestjs/common';
import { IsNull } from 'typeorm';
import { Database, FOR_NO_KEY_UPDATE, Handles } from '#platform';
import { INSTANCE_HAS_REQUESTS, INSTANCE_HAS_TRAFFIC } from '#resources/instances';
import { LoadBalancer } from './load-balancer.entity.js';
import type { TargetHealth } from './load-balancer.entity.js';
import { Target } from './target.entity.js';

/** What one poll of a balancer's HAProxy found. */
export type Reading = Pick<
  LoadBalancer,
  | 'requestsPerSecond'
  | 'openConnections'
  | 'requestCount'
  | 'targetConnections'
  | 'readHoldSeconds'
  | 'targetCounts'
  | 'targetResponses'
> & {
  readAt: Date;
  targets: { id: string; health: TargetHealth; reason: string }[];
};

export type BalancerLocation = Pick<LoadBalancer, 'id' | 'hostId' | 'privateIp' | 'port'> & {
  /** Null unless the balancer was last seen to run, and so to have the port. */
  publishedPort: number | null;
};

/** Reads and writes balancers and targets of any tenant, for workers and for hooks. */
@Injectable()
export class LoadBalancersStore {
  constructor(private readonly db: Database) {}

  private get balancers() {
    return this.db.unscoped(LoadBalancer);
  }

  private get targets() {
    return this.db.unscoped(Target);
  }

  /** The active balancers, each with its targets. */
  async findActive(): Promise<{ lb: LoadBalancer; targets: Target[] }[]> {
    const active = await this.db.prepared.find(LoadBalancer, "WHERE status = 'ACTIVE'");
    if (active.length === 0) return [];
    const byId = new Map(active.map((lb) => [lb.id, { lb, targets: [] as Target[] }]));
    for (const target of await this.db.prepared.find(Target)) {
      byId.get(target.lbId)?.targets.push(target);
    }
    return [...byId.values()];
  }

  /** The active balancers that hold clients while they have no target. */
  findHolding(): Promise<Pick<LoadBalancer, 'id' | 'hostId'>[]> {
    return this.db.prepared.queryIfAny(
      `SELECT id, host_id AS "hostId" FROM load_balancers
       WHERE status = 'ACTIVE' AND hold_seconds > 0`,
    );
  }

  /** Where each HTTP balancer listens, for a loop. */
  locationsOfHttp(): Promise<BalancerLocation[]> {
    return this.db.prepared.query(
      `SELECT id, host_id AS "hostId", host(private_ip) AS "privateIp", port,
         CASE WHEN status = 'ACTIVE' THEN substring(endpoint FROM '[0-9]+$')::integer END AS "publishedPort"
       FROM load_balancers WHERE protocol = 'http' AND deleted_at IS NULL ORDER BY id`,
    );
  }

  findUndeleted(id: string): Promise<LoadBalancer | null> {
    return this.balancers.findOneBy({ id, deletedAt: IsNull() });
  }

  allUndeleted(): Promise<LoadBalancer[]> {
    return this.balancers.findBy({ deletedAt: IsNull() });
  }

  lock(id: string): Promise<LoadBalancer | null> {
    return this.balancers.findOne({ where: { id }, lock: FOR_NO_KEY_UPDATE });
  }

  async update(id: string, fields: Partial<LoadBalancer>): Promise<void> {
    await this.balancers.update(id, fields);
  }

  /** False if the balancer is gone. */
  async incrementVersion(id: string): Promise<boolean> {
    return Boolean((await this.balancers.increment({ id }, 'version', 1)).affected);
  }

  /** A balancer's targets, without those that are being drained. */
  registeredTargetsOf(lbId: string): Promise<Target[]> {
    return this.targets.findBy({ lbId, removedAt: IsNull() });
  }

  targetsOfInstance(instanceId: string): Promise<Target[]> {
    return this.targets.findBy({ instanceId });
  }

  @Handles(INSTANCE_HAS_TRAFFIC)
  isTarget(instanceId: string): Promise<boolean> {
    return this.targets.existsBy({ instanceId });
  }

  @Handles(INSTANCE_HAS_REQUESTS)
  mayHaveRequests(instanceId: string): Promise<boolean> {
    return this.targets.existsBy({ instanceId, hasOnlyUpgraded: false });
  }

  async markTargetRemoved(id: string): Promise<void> {
    await this.targets.update({ id, removedAt: IsNull() }, { removedAt: new Date() });
  }

  /** Does nothing if a later reading is on record. Resolves to the instances whose health has changed. */
  async recordReading(lbId: string, reading: Reading): Promise<string[]> {
    const changed = await this.db.query<{ id: string }>(
      `WITH lb AS (
         UPDATE load_balancers SET read_at = $2, requests_per_second = $3, open_connections = $4,
           request_count = $6, target_connections = $7, read_hold_seconds = $8, target_counts = $9,
           target_responses = $10
         WHERE id = $1 AND (read_at IS NULL OR read_at <= $2) RETURNING id)
       UPDATE lb_targets AS target SET health = seen.health, health_reason = seen.reason
       FROM lb, jsonb_to_recordset($5) AS seen (id uuid, health text, reason text)
       WHERE target.id = seen.id AND (target.health, health_reason) <> (seen.health, seen.reason)
       RETURNING instance_id AS id`,
      [
        lbId,
        reading.readAt,
        reading.requestsPerSecond,
        reading.openConnections,
        JSON.stringify(reading.targets),
        reading.requestCount,
        reading.targetConnections,
        reading.readHoldSeconds,
        reading.targetCounts,
        reading.targetResponses,
      ],
    );
    return changed.map(({ id }) => id);
  }
}
