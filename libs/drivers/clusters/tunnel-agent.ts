import { Agent } from 'node:http';
import type { ClientRequestArgs } from 'node:http';
import type { Duplex } from 'node:stream';

const noop = () => undefined;
/** The socket methods that `http.Agent` calls on a connection that it keeps alive. */
const SOCKET_METHODS = { ref: noop, unref: noop, setKeepAlive: noop, setTimeout: noop };

/**
 * An HTTP agent that sends requests over arbitrary streams, and keeps those streams open for reuse.
 */
export class TunnelAgent extends Agent {
  constructor(private readonly open: () => Promise<Duplex>) {
    super({ keepAlive: true, maxSockets: 4 });
  }

  override createConnection(
    _: ClientRequestArgs,
    callback?: (error: Error | null, it: Duplex) => void,
  ) {
    const failed = callback as (error: unknown) => void;
    this.open().then(
      (stream) =>
        callback?.(null, 'ref' in stream ? stream : Object.assign(stream, SOCKET_METHODS)),
      failed,
    );
    return undefined;
  }
}
