import { Injectable } from '@nestjs/common';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { createWebSocketStream, WebSocketServer } from 'ws';
import type { WebSocket } from 'ws';
import { untilAnyAborts } from '../concurrency/timers.js';
import { UsageCounter } from '../concurrency/usage-counter.js';
import { currentActor } from '../context/context.js';
import { ApiError, Outage } from '../errors/errors.js';
import { log } from '../ops/log.js';
import { Shutdown } from '../ops/shutdown.js';
import { SECOND_MS } from '../units/time.js';
import { noteFailure } from './error.filter.js';
import type { Upgraded } from './responses.js';
import { watchForRevocation } from './revocation.js';
import { upgradeHeads } from './upgrades.js';

const PROTOCOL = 'cloudyard';
const MAX_SOCKETS_PER_TENANT = 100;
const MAX_MESSAGE_BYTES = 256 * 1024;
/** Less than the minute after which proxies drop a silent connection. */
const PING_EVERY_MS = 20 * SECOND_MS;

/** Serves the routes that answer with a WebSocket, for as long as their callers are allowed. */
@Injectable()
export class WebSockets {
  private readonly open = new UsageCounter();
  private readonly server = new WebSocketServer({
    noServer: true,
    clientTracking: false,
    maxPayload: MAX_MESSAGE_BYTES,
    // Another of the offered subprotocols may hold the key.
    handleProtocols: (offered) => offered.has(PROTOCOL) && PROTOCOL,
  });

  constructor(private readonly shutdown: Shutdown) {}

  serve(answer: Upgraded, reply: FastifyReply): void {
    const { request } = reply;
    const head = upgradeHeads.get(request.raw);
    if (!head)
      throw new ApiError('INVALID_INPUT', 'This route is a WebSocket. Ask for an upgrade.');
    const { tenantId } = currentActor();
    if (this.open.of(tenantId) >= MAX_SOCKETS_PER_TENANT) {
      const message = `This tenant has ${MAX_SOCKETS_PER_TENANT} terminals and forwarded connections open. Close one first.`;
      throw new ApiError('RESOURCE_LIMIT_EXCEEDED', message, { limit: MAX_SOCKETS_PER_TENANT });
    }

    const { socket } = request.raw;
    reply.hijack().raw.detachSocket(socket);
    this.server.handleUpgrade(request.raw, socket, head, (client) => {
      client.once('close', this.open.hold(tenantId));
      void this.talk(answer, client, request);
    });
  }

  private async talk(answer: Upgraded, client: WebSocket, request: FastifyRequest): Promise<void> {
    const ended = new AbortController();
    const socket = createWebSocketStream(client, {
      readableObjectMode: true,
      decodeStrings: false,
    });
    socket.on('error', (err) => log.debug({ err }, 'a WebSocket has broken off'));
    client.once('close', () => ended.abort());
    const rules = { alsoNeeds: answer.alsoNeeds, endsInOutage: true };
    const stopChecks = watchForRevocation(request, (refusal) => ended.abort(refusal), rules);
    dropOnceSilent(client);
    try {
      await untilAnyAborts([ended.signal, this.shutdown.signal], (signal) =>
        answer.talk(socket, signal),
      );
    } catch (error) {
      if (client.readyState === client.OPEN) {
        const stopping = this.shutdown.signal.aborted && new Outage('The api is shutting down.');
        const cause: unknown = ended.signal.reason ?? (stopping || error);
        const { type, message } = noteFailure(cause, request.id);
        socket.write(JSON.stringify({ type: 'error', error: { type, message } }));
      }
    } finally {
      stopChecks();
      socket.end().resume();
    }
  }
}

/** While the socket is paused, an answer to a ping waits behind the client's unread messages. */
function dropOnceSilent(client: WebSocket): void {
  let hasAnswered = true;
  const timer = setInterval(() => {
    if (!hasAnswered && !client.isPaused && client.bufferedAmount === 0) return client.terminate();
    hasAnswered = false;
    client.ping();
  }, PING_EVERY_MS);
  client.on('pong', () => (hasAnswered = true)).once('close', () => clearInterval(timer));
}
