import { BullModule } from '@nestjs/bullmq';
import { featureModule, RedisConnections } from '#platform';
import { Election } from './leader/election.js';
import { LeaderTerm } from './leader/leader-term.entity.js';
import { Leadership } from './leader/leadership.js';
import { TimelineCheckTask } from './leader/timeline-check.task.js';
import { Backlog } from './ledger/backlog.js';
import { JobExecution } from './ledger/job-execution.entity.js';
import { Ledger } from './ledger/ledger.js';
import { LedgerEntries } from './ledger/ledger-entries.js';
import { Settlements } from './ledger/settlements.js';
import { Tombstone } from './ledger/tombstone.entity.js';
import { WorkQueues } from './ledger/work-queues.js';
import { RpcClient } from './rpc/rpc-client.js';
import { RpcServer } from './rpc/rpc-server.js';
import { RpcStreams } from './rpc/rpc-streams.js';
import { Schedule } from './schedules/schedule.entity.js';
import { ScheduleTask } from './schedules/schedule.task.js';
import { Schedules } from './schedules/schedules.js';
import { QUEUES } from './work-kind.js';
import { HousekeepingReconciler } from './work/housekeeping.reconciler.js';
import { LeaseRenewer } from './work/lease-renewer.js';
import { Leases } from './work/leases.js';
import { processorFor } from './work/processor.js';
import { ProcessorWorker } from './work/processor-worker.js';
import { Processors } from './work/processors.js';
import { Runner } from './work/runner.js';
import { SweepTask } from './work/sweep.task.js';

BullModule.workerClass = ProcessorWorker;

export const ReconcileModule = featureModule('Reconcile', {
  entities: [JobExecution, Tombstone, LeaderTerm, Schedule],
  imports: [
    BullModule.forRootAsync({
      inject: [RedisConnections],
      useFactory: (redis: RedisConnections) => ({
        connection: redis.shared,
        prefix: redis.prefix,
        // The server boots, and accepts requests, while Redis is down.
        skipWaitingForReady: true,
        skipVersionCheck: true,
        skipMetasUpdate: true,
      }),
    }),
    BullModule.registerQueue(...QUEUES.map((name) => ({ name }))),
  ],
  providers: [Ledger, Settlements, WorkQueues, Backlog, Leadership, Schedules, RpcStreams],
  api: { providers: [RpcClient, LedgerEntries] },
  worker: () =>
    Promise.resolve([
      LeaseRenewer,
      Leases,
      Runner,
      ...QUEUES.map(processorFor),
      Processors,
      Election,
      RpcServer,
      SweepTask,
      ScheduleTask,
      TimelineCheckTask,
      HousekeepingReconciler,
    ]),
});
