import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { Injectable } from '@nestjs/common';
import { invalidField, KeyedSemaphore, Outage, SECOND_MS } from '#platform';
import type { Scan, ScanResult } from './search/scan.js';

/** The path leads through the root, so that it also holds for a server that is bundled into one file. */
const THREAD = new URL(
  '../../../../dist/libs/resources/logs/search/scan.thread.js',
  import.meta.url,
);

const MAX_THREADS = 4;
const THREADS_PER_TENANT = 1;
/** A sound pattern takes a few hundredths of a second for a segment. */
const MAX_SCAN_SECONDS = 5;
const IDLE_MS = 30 * SECOND_MS;

const tooSlow = ({ filter }: Scan) =>
  filter.patterns.length === 0
    ? new Outage('The server is too busy to read logs. Try again.')
    : invalidField(
        'pattern',
        `took over ${MAX_SCAN_SECONDS} s for one part of the log. Simplify it: a repetition within a repetition, as in (a+)+, can take for ever`,
      );

/**
 * Scans segments in threads. A search then holds up no other request, and a pattern that would run
 * for ever can be ended.
 */
@Injectable()
export class ScanThreads {
  private readonly idle = new Map<Worker, NodeJS.Timeout>();
  private readonly turns = new KeyedSemaphore(THREADS_PER_TENANT, 'searches of logs');

  scan(tenantId: string, request: Scan): Promise<ScanResult> {
    return this.turns.run(tenantId, () =>
      this.turns.run('all tenants', () => this.scanNow(request), MAX_THREADS),
    );
  }

  private async scanNow(request: Scan): Promise<ScanResult> {
    const thread = await this.take();
    const signal = AbortSignal.timeout(MAX_SCAN_SECONDS * SECOND_MS);
    try {
      thread.postMessage(request);
      const [result] = (await once(thread, 'message', { signal })) as [ScanResult];
      this.release(thread);
      return result;
    } catch (error) {
      await thread.terminate();
      throw signal.aborted ? tooSlow(request) : error;
    }
  }

  private async take(): Promise<Worker> {
    for (const [thread, expiry] of this.idle) {
      clearTimeout(expiry);
      this.idle.delete(thread);
      return thread;
    }
    const thread = new Worker(THREAD);
    thread.unref();
    await once(thread, 'online');
    return thread;
  }

  private release(thread: Worker): void {
    const end = () => {
      this.idle.delete(thread);
      void thread.terminate();
    };
    this.idle.set(thread, setTimeout(end, IDLE_MS).unref());
  }
}
