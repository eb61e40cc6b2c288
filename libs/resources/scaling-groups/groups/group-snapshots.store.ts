import { Injectable } from '@nestjs/common';
import { Database } from '#platform';
import type { ScalingGroup } from './group.entity.js';
import type { Member } from '../members/member.entity.js';

export type RosterMember = Pick<
  Member,
  | ('id' | 'name' | 'groupId' | 'state' | 'since' | 'launchedAt')
  | ('hostId' | 'containerId' | 'metricsUrl' | 'size' | 'requests')
>;

export interface Roster extends Pick<
  ScalingGroup,
  | ('id' | 'tenantId' | 'userId' | 'name' | 'vpcId' | 'loadBalancerId' | 'version' | 'generation')
  | ('minInstances' | 'maxInstances' | 'desiredCount' | 'restingCount')
  | ('wokenAt' | 'lastScaledAt' | 'startupSeconds')
> {
  /** A request to its balancer wakes it. */
  isWakeable: boolean;
  /** Without those that are leaving, and the ready ones first. */
  members: RosterMember[];
}

/** Every group with its members, for the autoscaler. It is read each second, hence the plain SQL. */
@Injectable()
export class Rosters {
  constructor(private readonly db: Database) {}

  async all(): Promise<Roster[]> {
    const groups = await this.db.query<Omit<Roster, 'members'>>(
      `SELECT id, tenant_id AS "tenantId", user_id AS "userId", name, vpc_id AS "vpcId", version,
         generation, load_balancer_id AS "loadBalancerId", min_instances AS "minInstances",
         max_instances AS "maxInstances", desired_count AS "desiredCount", woken_at AS "wokenAt",
         resting_count AS "restingCount", startup_seconds AS "startupSeconds",
         last_scaled_at AS "lastScaledAt",
         load_balancer_id IS NOT NULL AND (pacing->'hold_seconds')::integer > 0 AS "isWakeable"
       FROM scaling_groups WHERE deleted_at IS NULL`,
    );
    if (groups.length === 0) return [];
    const members = await this.db.query<RosterMember>(
      `SELECT id, name, group_id AS "groupId", state, since, launched_at AS "launchedAt",
         host_id AS "hostId", container_id AS "containerId",
         metrics_url AS "metricsUrl", size, requests
       FROM scaling_group_members WHERE state <> 'leaving' ORDER BY state <> 'ready', position`,
    );
    const rosters = new Map<string, Roster>(groups.map((it) => [it.id, { ...it, members: [] }]));
    for (const member of members) rosters.get(member.groupId)?.members.push(member);
    return [...rosters.values()];
  }
}
