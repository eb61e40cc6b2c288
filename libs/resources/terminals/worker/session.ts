import { once } from 'node:events';
import { DockerError } from '#drivers';
import type { AttachedProcess, TerminalSize } from '#drivers';
import { currentContext, log, noteFailure, Outage, untilAnyAborts } from '#platform';
import type { RpcStream } from '#reconcile';
import { controlIn, OUTPUT_STREAMS } from '../protocol.js';

/** A process and its client, until the process exits or the client leaves. */
export class Session {
  private readonly failed = new AbortController();

  constructor(
    private readonly client: RpcStream,
    private readonly process: AttachedProcess,
    private readonly size?: TerminalSize,
  ) {}

  /** Never rejects. The client's last message is the exit code, or what went wrong. */
  async run(shutdown: AbortSignal): Promise<void> {
    const { client, process, failed } = this;
    // A process that exits without reading all its input breaks the pipe, and its exit code says the rest.
    process.input.on('error', (err) => log.debug({ err }, "a session's input was not written"));
    try {
      const code = await untilAnyAborts([client.signal, failed.signal, shutdown], (signal) =>
        this.untilExit(signal),
      );
      client.end(JSON.stringify({ type: 'exit', code }));
    } catch (error) {
      if (!client.signal.aborted) {
        const stopping =
          shutdown.aborted && new Outage('The worker that ran this is shutting down.');
        const cause: unknown = failed.signal.reason ?? (stopping || error);
        const { type, message } = noteFailure(
          cause instanceof DockerError ? new Outage(cause.message) : cause,
          String(currentContext().requestId),
        );
        client.end(JSON.stringify({ type: 'error', error: { type, message } }));
      }
      await process
        .hangUp()
        .catch((err: unknown) => log.warn({ err }, "a session's process may still run"));
    } finally {
      process.input.destroy();
    }
  }

  private async untilExit(signal: AbortSignal): Promise<number> {
    const { client, process, size } = this;
    signal.throwIfAborted();
    signal.addEventListener('abort', () => process.input.destroy());
    // Docker before version 23 starts every terminal without a size.
    if (size) await this.resize(size);
    client.write(JSON.stringify({ type: 'started' }));
    this.copyInput(signal).catch((error: unknown) => this.failed.abort(error));
    for await (const { from, bytes } of process.output) {
      const message = Buffer.concat([Buffer.of(OUTPUT_STREAMS[from]), bytes]);
      if (!client.write(message)) await once(client, 'drain', { signal });
    }
    return process.exitCode(signal);
  }

  private async copyInput(signal: AbortSignal): Promise<void> {
    const { input } = this.process;
    for await (const message of this.client.iterator({ destroyOnReturn: false }) as AsyncIterable<
      Buffer | string
    >) {
      if (signal.aborted) return;
      if (typeof message !== 'string') {
        if (input.writable) await new Promise((written) => input.write(message, written));
        continue;
      }
      const control = controlIn(message);
      if (control.type === 'end') input.end();
      else if (this.size) await this.resize(control);
    }
  }

  /** Docker refuses this for a process that has just exited. */
  private async resize(size: TerminalSize): Promise<void> {
    try {
      await this.process.resize(size);
    } catch (err) {
      if (!(err instanceof DockerError)) throw err;
      log.debug({ err }, 'a terminal was not resized');
    }
  }
}
