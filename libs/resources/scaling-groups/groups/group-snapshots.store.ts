import { Injectable } from '@nestjs/common';
import { Database } from '#platform';
import type { ScalingGroup } from './group.entity.js';
import type { Member } from '../members/member.entity.js';

export type MemberSnapshot = Pick<
  Member,
  | ('id' | 'name' | 'groupId' | 'state' | 'since' | 'launchedAt')
  | ('hostId' | 'containerId' | 'metricsUrl' | 'size' | 'requests')
>;

export interface GroupSnapshot extends Pick<
  ScalingGroup,
  | ('id' | 'tenantId' | 'userId' | 'name' | 'vpcId' | 'loadBalancerId' | 'version' | 'generation')
  | ('minInstances' | 'maxInstances' | 'desiredCount' | 'baselineCount')
  | ('wokenAt' | 'lastScaledAt' | 'startupSeconds')
> {
  /** Whether a request to the group's balancer scales the group up from zero. */
  isWakeable: boolean;
  /** The members that are not leaving, with the ready ones first. */
  members: MemberSnapshot[];
}

/**
 * Reads every group with its members for the autoscaler. That happens each second, hence the plain
 * SQL.
 */
@Injectable()
export class GroupSnapshotsStore {
  constructor(private readonly db: Database) {}

  async all(): Promise<GroupSnapshot[]> {
    const groups = await this.db.prepared.queryIfAny<Omit<GroupSnapshot, 'members'>>(
      `SELECT id, tenant_id AS "tenantId", user_id AS "userId", name, vpc_id AS "vpcId", version,
         generation, load_balancer_id AS "loadBalancerId", min_instances AS "minInstances",
         max_instances AS "maxInstances", desired_count AS "desiredCount", woken_at AS "wokenAt",
         baseline_count AS "baselineCount", startup_seconds AS "startupSeconds",
         last_scaled_at AS "lastScaledAt",
         load_balancer_id IS NOT NULL AND (pacing->'hold_seconds')::integer > 0 AS "isWakeable"
       FROM scaling_groups WHERE deleted_at IS NULL`,
    );
    if (groups.length === 0) return [];
    const members = await this.db.query<MemberSnapshot>(
      `SELECT id, name, group_id AS "groupId", state, since, launched_at AS "launchedAt",
         host_id AS "hostId", container_id AS "containerId",
         metrics_url AS "metricsUrl", size, requests
       FROM scaling_group_members WHERE state <> 'leaving' ORDER BY state <> 'ready', position`,
    );
    const snapshots = new Map<string, GroupSnapshot>(
      groups.map((group) => [group.id, { ...group, members: [] }]),
    );
    for (const member of members) snapshots.get(member.groupId)?.members.push(member);
    return [...snapshots.values()];
  }

  /** Resolves to the ids that still exist. Those groups stay until the transaction ends. */
  async lockExisting(ids: string[]): Promise<Set<string>> {
    const groups = await this.db.query<{ id: string }>(
      'SELECT id FROM scaling_groups WHERE id = ANY($1) FOR KEY SHARE',
      [ids],
    );
    return new Set(groups.map(({ id }) => id));
  }
}
