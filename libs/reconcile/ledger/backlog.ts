import { Injectable } from '@nestjs/common';
import { Database, exportGauge } from '#platform';
import { QUEUES } from '../work-kind.js';
import type { QueueName } from '../work-kind.js';
import { IS_CLAIMABLE, WAITING_SINCE } from './work-queues.js';

interface QueueBacklog {
  queue: QueueName;
  depth: number;
  oldestSeconds: number;
  dead: number;
  failing: number;
}

/**
 * Counts the work that waits for a worker. The ledger is the source, since Redis may hold only a
 * part.
 */
@Injectable()
export class Backlog {
  constructor(private readonly db: Database) {
    this.export('depth', 'cloudyard_queue_depth', 'Work that is due and that no worker holds.');
    this.export('oldestSeconds', 'cloudyard_queue_oldest_seconds', 'Age of the oldest such work.');
    this.export('dead', 'cloudyard_dead_letters', 'Work that has been given up.');
    this.export(
      'failing',
      'cloudyard_failing_work',
      'Work that keeps failing, and is never given up.',
    );
  }

  read(): Promise<QueueBacklog[]> {
    return this.db.query<QueueBacklog>(
      `SELECT name AS queue, count(queued_at) AS depth, count(dead_at) AS dead,
              count(failing_since) AS failing,
              coalesce(extract(epoch FROM now() - min(queued_at)), 0)::float8 AS "oldestSeconds"
       FROM unnest($1::text[]) name
       LEFT JOIN (
         SELECT *, CASE WHEN ${IS_CLAIMABLE} THEN ${WAITING_SINCE} END AS queued_at
         FROM job_executions WHERE due_at <= now() OR dead_at IS NOT NULL OR failing_since IS NOT NULL
       ) job ON queue = name
       GROUP BY name`,
      [QUEUES],
    );
  }

  private export(figure: Exclude<keyof QueueBacklog, 'queue'>, name: string, help: string): void {
    exportGauge({ name, help, labelNames: ['queue'] }, async () =>
      (await this.read()).map((row) => ({ queue: row.queue, value: row[figure] })),
    );
  }
}
