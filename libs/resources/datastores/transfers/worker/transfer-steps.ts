import { Injectable } from '@nestjs/common';
import {
  currentContext,
  databaseNow,
  isDatabaseOutage,
  pause,
  SECOND_MS,
  untilAnyAborts,
  withContext,
} from '#platform';
import type { Run } from '#reconcile';
import { deadlineMsOf } from '../transfer.entity.js';
import type { Transfer } from '../transfer.entity.js';
import { TransfersStore } from './transfers.store.js';

const REPORT_EVERY_MS = SECOND_MS;

/** Passes a dump on, and counts its bytes as the step's progress. */
export type Counter = (chunks: AsyncIterable<Buffer>) => AsyncGenerator<Buffer>;

/** The transfer was canceled, or its time is up. The next run sees which. */
export class Interrupted extends Error {}

/** Runs the steps of a transfer that take long. */
@Injectable()
export class TransferSteps {
  constructor(private readonly store: TransfersStore) {}

  /** Records the progress of `work`, and aborts it when the transfer is to end. */
  async run<T>(
    run: Run,
    transfer: Transfer,
    step: Transfer['step'],
    work: (counted: Counter) => Promise<T>,
  ): Promise<T> {
    await this.store.update(run, transfer, { step, stepBytes: 0, statusReason: null });
    const ended = new AbortController();
    const interrupted = new AbortController();
    let stepBytes = 0;
    const counted: Counter = async function* (chunks) {
      for await (const chunk of chunks) {
        currentContext().signal?.throwIfAborted();
        interrupted.signal.throwIfAborted();
        stepBytes += chunk.length;
        yield chunk;
      }
    };
    const watching = this.watch(run, transfer, () => stepBytes, ended.signal).catch(
      (error: unknown) => interrupted.abort(error),
    );
    try {
      return await untilAnyAborts([currentContext().signal, interrupted.signal], (signal) =>
        withContext({ ...currentContext(), signal }, () => work(counted)),
      );
    } catch (error) {
      interrupted.signal.throwIfAborted();
      throw error;
    } finally {
      ended.abort();
      await watching;
    }
  }

  private async watch(run: Run, transfer: Transfer, bytesSoFar: () => number, ended: AbortSignal) {
    for (await pause(REPORT_EVERY_MS, ended); !ended.aborted; await pause(REPORT_EVERY_MS, ended)) {
      if (databaseNow().getTime() > deadlineMsOf(transfer)) throw new Interrupted();
      try {
        if ((await this.store.find(transfer.id))?.ending !== null) throw new Interrupted();
        const stepBytes = bytesSoFar();
        if (stepBytes !== transfer.stepBytes) await this.store.update(run, transfer, { stepBytes });
      } catch (error) {
        // A step outlasts a stall of the control database.
        if (!isDatabaseOutage(error)) throw error;
      }
    }
  }
}
