// Node hands a request with an `Upgrade` header to a listener of its own, and not to the router.
import { ServerResponse } from 'node:http';
import type { IncomingMessage, Server } from 'node:http';
import type { Socket } from 'node:net';
import { log } from '../ops/log.js';

/** A page cannot set a WebSocket's headers, so it names these as subprotocols: `key.cyk_…`. */
const HEADERS_AS_PROTOCOLS = { key: 'x-api-key', tenant: 'x-tenant-id' };

/** The requests that ask for a WebSocket, each with the bytes that followed its headers. */
export const upgradeHeads = new WeakMap<IncomingMessage, Buffer>();

const isWebSocket = ({ method, headers }: IncomingMessage) =>
  method === 'GET' && /^websocket$/i.test(headers.upgrade ?? '');

/** Sends WebSocket handshakes through the router, so that they are checked as every request is. */
export function routeUpgrades(server: Server): void {
  // Node 22.21 and later ask this first, and serve any other request as usual.
  Object.assign(server, { shouldUpgradeCallback: isWebSocket });
  server.on('upgrade', (request: IncomingMessage, socket: Socket, head: Buffer) => {
    if (!isWebSocket(request)) return replayWithoutUpgrade(server, request, socket, head);

    upgradeHeads.set(request, head);
    takeHeadersFromProtocols(request);
    socket.on('error', (err) => log.debug({ err }, "a WebSocket's connection failed"));
    // A refusal is an ordinary response, after which no parser reads this connection.
    const response = new ServerResponse(request);
    response.shouldKeepAlive = false;
    response.assignSocket(socket);
    response.once('finish', () => socket.destroySoon());
    server.emit('request', request, response);
  });
}

function takeHeadersFromProtocols({ headers }: IncomingMessage): void {
  const offered = headers['sec-websocket-protocol']?.split(',').map((it) => it.trim()) ?? [];
  for (const [prefix, header] of Object.entries(HEADERS_AS_PROTOCOLS)) {
    const value = offered.find((it) => it.startsWith(`${prefix}.`))?.slice(prefix.length + 1);
    if (value) headers[header] ??= value;
  }
}

/** Java's HTTP client, for one, offers `h2c` with every request. This has an older Node ignore the offer. */
function replayWithoutUpgrade(
  server: Server,
  request: IncomingMessage,
  socket: Socket,
  head: Buffer,
) {
  const { method, url, httpVersion, rawHeaders } = request;
  const headers = rawHeaders.flatMap((name, at) =>
    at % 2 === 1 || /^upgrade$/i.test(name) ? [] : `${name}: ${String(rawHeaders[at + 1])}\r\n`,
  );
  const start = `${String(method)} ${String(url)} HTTP/${httpVersion}\r\n${headers.join('')}\r\n`;
  socket.unshift(Buffer.concat([Buffer.from(start, 'latin1'), head]));
  server.emit('connection', socket);
}
