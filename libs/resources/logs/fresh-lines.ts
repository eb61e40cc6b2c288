import { Injectable } from '@nestjs/common';
import { log, SECOND_MS, toApiError } from '#platform';
import { RpcClient } from '#reconcile';
import type { RpcMethod } from '#reconcile';
import { SourcesStore } from './sources.store.js';

const TIMEOUT_MS = 5 * SECOND_MS;

/** Copies what these containers have written. Answers false if a host could not be read. */
export const COPY_LOGS: RpcMethod<{ sources: number[] }, boolean> = {
  name: 'logs.copy',
  perTenant: 64,
};

/** A quiet container is copied only now and then, so a reader asks a worker to copy it first. */
@Injectable()
export class FreshLines {
  constructor(
    private readonly rpc: RpcClient,
    private readonly sources: SourcesStore,
  ) {}

  /** Resolves to false if the newest lines may be missing. What is stored can be read all the same. */
  async copy(scope: { tenantId: string; logId?: string }): Promise<boolean> {
    const sources = (await this.sources.live(scope)).map(({ number }) => number);
    if (sources.length === 0) return true;
    try {
      return await this.rpc.call(COPY_LOGS, { sources }, TIMEOUT_MS);
    } catch (err) {
      if (toApiError(err).type === 'INTERNAL') throw err;
      log.debug({ err }, 'no worker copied the newest lines of a log');
      return false;
    }
  }
}
