import { Duplex } from 'node:stream';
import { Outage, SECOND_MS } from '#platform';
import type { PacketCipher } from './packet-cipher.js';

/** A packet's first byte. An `ack` says how many bytes have been read, and is the heartbeat too. */
const KINDS = { binary: 0, text: 1, ack: 2, close: 3 };

/** The most that may be sent and not yet read, which bounds what Redis and the reader hold. */
const WINDOW_BYTES = 256 * 1024;
/** Counted for each message, so that empty ones fill the window too. */
const MESSAGE_OVERHEAD_BYTES = 64;
const HEARTBEAT_MS = 2 * SECOND_MS;
const SILENT_AFTER_HEARTBEATS = 5;

export interface StreamLink {
  outgoing: PacketCipher;
  incoming: PacketCipher;
  publish(packet: Buffer): Promise<unknown>;
  unsubscribe(): void;
}

const broken = (cause?: unknown) =>
  new Outage('The connection between the api and the worker has broken off.', { cause });

/**
 * One end of a stream of messages between the api and a worker. A message is a string or a `Buffer`.
 * Ending either side closes both directions. If a packet is lost, the stream fails, so it never has a gap.
 */
export class RpcStream extends Duplex {
  private readonly over = new AbortController();
  /** Aborts as soon as either side has closed the stream, even if messages are still unread. */
  readonly signal = this.over.signal;
  private unacknowledgedBytes = 0;
  private receivedBytes = 0;
  private onWindowOpen?: () => void;
  private heartbeat?: NodeJS.Timeout;
  private missedHeartbeats = 0;

  constructor(private readonly link: StreamLink) {
    super({ objectMode: true, highWaterMark: 4 });
  }

  /** Call this once the other side listens. Nothing may be written before. */
  begin(): this {
    if (this.signal.aborted) return this;
    this.heartbeat = setInterval(() => {
      if (++this.missedHeartbeats > SILENT_AFTER_HEARTBEATS) this.destroy(broken());
      else this.acknowledge(0);
    }, HEARTBEAT_MS);
    return this;
  }

  receive(sealed: Buffer): void {
    let packet: Buffer;
    try {
      packet = this.link.incoming.open(sealed);
    } catch (cause) {
      this.destroy(broken(cause));
      return;
    }
    this.missedHeartbeats = 0;
    const payload = packet.subarray(1);
    if (packet[0] === KINDS.close) {
      this.stop();
      this.push(null);
    } else if (packet[0] === KINDS.ack) {
      this.unacknowledgedBytes -= payload.readUInt32BE();
      if (this.unacknowledgedBytes < WINDOW_BYTES) this.resumeWriting();
    } else {
      this.receivedBytes += payload.length + MESSAGE_OVERHEAD_BYTES;
      if (this.push(packet[0] === KINDS.text ? payload.toString() : payload)) this._read();
    }
  }

  override _read(): void {
    if (this.receivedBytes >= WINDOW_BYTES / 4) this.acknowledge(this.receivedBytes);
  }

  override _write(message: Buffer | string, _encoding: unknown, written: () => void): void {
    const isText = typeof message === 'string';
    const payload = isText ? Buffer.from(message) : message;
    this.send(isText ? KINDS.text : KINDS.binary, payload);
    this.unacknowledgedBytes += payload.length + MESSAGE_OVERHEAD_BYTES;
    if (this.unacknowledgedBytes < WINDOW_BYTES || this.signal.aborted) written();
    else this.onWindowOpen = written;
  }

  override _final(ended: () => void): void {
    this.send(KINDS.close);
    this.stop();
    ended();
  }

  override _destroy(error: Error | null, destroyed: (error: Error | null) => void): void {
    this.send(KINDS.close);
    this.stop(error);
    destroyed(error);
  }

  private acknowledge(bytes: number): void {
    const payload = Buffer.alloc(4);
    payload.writeUInt32BE(bytes);
    this.receivedBytes -= bytes;
    this.send(KINDS.ack, payload);
  }

  private send(kind: number, payload: Buffer = Buffer.alloc(0)): void {
    if (this.signal.aborted) return;
    this.link.publish(this.link.outgoing.seal(Buffer.of(kind), payload)).catch((cause: unknown) => {
      if (!this.signal.aborted) this.destroy(broken(cause));
    });
  }

  private resumeWriting(): void {
    const written = this.onWindowOpen;
    this.onWindowOpen = undefined;
    written?.();
  }

  private stop(reason?: Error | null): void {
    if (this.signal.aborted) return;
    clearInterval(this.heartbeat);
    this.link.unsubscribe();
    this.over.abort(reason ?? undefined);
    this.resumeWriting();
  }
}
