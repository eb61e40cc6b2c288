import { once } from 'node:events';
import type { Duplex } from 'node:stream';
import { Inject, Injectable } from '@nestjs/common';
import { ApiError, assertStorable, Outage, SECOND_MS, SETTINGS, untilAnyAborts } from '#platform';
import type { Settings } from '#platform';
import { RpcClient, RpcStreams } from '#reconcile';
import { startIn } from './protocol.js';
import { START_SESSION } from './session.dto.js';
import type { Program } from './session.dto.js';

const START_WITHIN_SECONDS = 10;
const CALL_TIMEOUT_MS = 30 * SECOND_MS;

/** Passes a session's messages between a client's WebSocket and the worker that runs its program. */
@Injectable()
export class SessionRelay {
  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly rpc: RpcClient,
    private readonly streams: RpcStreams,
  ) {}

  /** The fields of the client's first message. A command is sent there, since proxies log URLs. */
  async readStart(socket: Duplex, signal: AbortSignal): Promise<Record<string, unknown>> {
    const deadline = AbortSignal.timeout(START_WITHIN_SECONDS * SECOND_MS);
    await untilAnyAborts([signal, deadline], (any) =>
      once(socket, 'readable', { signal: any }),
    ).catch((error: unknown) => {
      if (!deadline.aborted) throw error;
      throw new ApiError(
        'INVALID_INPUT',
        `No "start" message came within ${START_WITHIN_SECONDS} s.`,
      );
    });
    const { type: _, ...fields } = startIn(socket.read());
    assertStorable(fields);
    return fields;
  }

  /** Resolves once the worker's last message has been passed on. */
  async run(socket: Duplex, signal: AbortSignal, hostId: string, program: Program): Promise<void> {
    const timeoutMs = CALL_TIMEOUT_MS * this.settings.CLOUDYARD_HOST_TIMEOUT_FACTOR;
    const worker = await this.streams.open((ticket) =>
      this.rpc.call(START_SESSION, { ticket, hostId, program }, timeoutMs),
    );
    try {
      signal.throwIfAborted();
      if (worker.errored) throw new Outage(worker.errored.message);
      socket.pipe(worker, { end: false });
      worker.pipe(socket, { end: false });
      await once(worker, 'end', { signal });
    } finally {
      socket.unpipe(worker);
      worker.unpipe(socket).destroy();
    }
  }
}
