import { Injectable } from '@nestjs/common';
import { Gauge } from 'prom-client';
import { Database, log } from '#platform';
import { QUEUES } from '../work-kind.js';
import type { QueueName } from '../work-kind.js';
import { IS_CLAIMABLE } from './work-queues.js';

interface QueueBacklog {
  queue: QueueName;
  depth: number;
  oldestSeconds: number;
  dead: number;
}

/** What waits for a worker, counted in the ledger, since Redis may hold only a part of it. */
@Injectable()
export class Backlog {
  constructor(private readonly db: Database) {
    this.export('depth', 'cloudyard_queue_depth', 'Work that is due and that no worker holds.');
    this.export('oldestSeconds', 'cloudyard_queue_oldest_seconds', 'Age of the oldest such work.');
    this.export('dead', 'cloudyard_dead_letters', 'Work that has been given up.');
  }

  read(): Promise<QueueBacklog[]> {
    return this.db.query<QueueBacklog>(
      `SELECT name AS queue, count(due_at) AS depth, count(dead_at) AS dead,
              coalesce(extract(epoch FROM now() - min(due_at)), 0)::float8 AS "oldestSeconds"
       FROM unnest($1::text[]) name
       LEFT JOIN job_executions ON queue = name AND (${IS_CLAIMABLE} OR dead_at IS NOT NULL)
       GROUP BY name`,
      [QUEUES],
    );
  }

  private export(figure: Exclude<keyof QueueBacklog, 'queue'>, name: string, help: string): void {
    const gauge = new Gauge({
      name,
      help,
      labelNames: ['queue'],
      collect: async (): Promise<void> => {
        const rows = await this.read().catch((err: unknown) => {
          log.warn({ err, metric: name }, 'metric left out of this scrape');
          return [];
        });
        gauge.reset();
        for (const row of rows) gauge.set({ queue: row.queue }, row[figure]);
      },
    });
  }
}
