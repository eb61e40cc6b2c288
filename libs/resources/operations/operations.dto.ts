import { EXAMPLE_ID, EXAMPLE_TIME, Flag, Out, PageQuery, Text } from '#platform';
import type { JobExecution, LeaderStatus, Worker } from '#reconcile';

const STATES = ['idle', 'scheduled', 'due', 'running', 'dead'] as const;
const optional = { optional: true };

export class LedgerQuery extends PageQuery {
  @Text('Only this kind of work.', '', { max: 64, optional: true }) kind?: string;
  @Text('Only the work of this resource.', '', {
    max: 36,
    optional: true,
    pattern: { test: /^[\da-fA-F]{8}(-[\da-fA-F]{4}){3}-[\da-fA-F]{12}$/, means: 'a UUID' },
  })
  resource_id?: string;
  @Flag('Only work that keeps failing, and is never given up.', optional) failing?: boolean;
}

export class LedgerEntryDto {
  @Out('Its id.', EXAMPLE_ID) id!: string;
  @Out('The kind of work.', 'instance') kind!: string;
  @Out('The resource that it is for.', EXAMPLE_ID) resource_id!: string;
  @Out("The resource's tenant.", EXAMPLE_ID, optional) tenant_id?: string;
  @Out('The queue that it runs on.', 'provision') queue!: string;
  @Out('The state of the work.', 'idle', { enum: STATES }) state!: (typeof STATES)[number];
  @Out('The request that last asked for it.', 'deploy-42', optional) request_id?: string;
  @Out('Failures in a row.', 0) attempts!: number;
  @Out('Why the last run did not settle.', 'Waiting for its VPC.', optional) reason?: string;
  @Out('When the work is next due.', EXAMPLE_TIME, optional) due_at?: Date;
  @Out('The worker that runs it, as host:pid.', 'worker-1:7', optional) lease_owner?: string;
  @Out('Goes up with every lease.', 3) fencing_token!: number;
  @Out('Since when work that is never given up has kept failing.', EXAMPLE_TIME, optional)
  failing_since?: Date;
  @Out('When it was given up.', EXAMPLE_TIME, optional) dead_at?: Date;
  @Out('When it last changed.', EXAMPLE_TIME) updated_at!: Date;
}

function stateOf({ deadAt, leaseExpiresAt, dueAt }: JobExecution): LedgerEntryDto['state'] {
  const now = new Date();
  if (deadAt) return 'dead';
  if (leaseExpiresAt && leaseExpiresAt > now) return 'running';
  if (!dueAt) return 'idle';
  return dueAt > now ? 'scheduled' : 'due';
}

export function presentEntry(entry: JobExecution): LedgerEntryDto {
  const state = stateOf(entry);
  return {
    id: entry.id,
    kind: entry.kind,
    resource_id: entry.resourceId,
    tenant_id: entry.tenantId ?? undefined,
    queue: entry.queue,
    state,
    request_id: entry.requestId ?? undefined,
    attempts: entry.attempts,
    reason: entry.reason ?? undefined,
    due_at: entry.dueAt ?? undefined,
    lease_owner: state === 'running' ? (entry.leaseOwner ?? undefined) : undefined,
    fencing_token: entry.fencingToken,
    failing_since: entry.failingSince ?? undefined,
    dead_at: entry.deadAt ?? undefined,
    updated_at: entry.updatedAt,
  };
}

export class LeaderDto {
  @Out('The worker that leads, as host:pid. Null between leaders.', 'worker-1:7', {
    nullable: true,
  })
  leader!: string | null;
  @Out('Goes up with every election.', 4) term!: number;
  @Out('When this term began.', EXAMPLE_TIME, optional) elected_at?: Date;
}

export class WorkerDto {
  @Out('As host:pid, cut to 46 characters.', 'worker-1:7') name!: string;
  @Out('Whether it leads.', true) is_leader!: boolean;
  @Out('How many resources it is working on.', 2) running!: number;
}

export const presentWorker = ({ name, isLeader, running }: Worker): WorkerDto => ({
  name,
  is_leader: isLeader,
  running,
});

export const presentLeader = ({ leader, term, electedAt }: LeaderStatus): LeaderDto => ({
  leader,
  term,
  elected_at: electedAt ?? undefined,
});
