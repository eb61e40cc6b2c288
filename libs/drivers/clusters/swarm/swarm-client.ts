import { once } from 'node:events';
import { request } from 'node:http';
import type { IncomingMessage } from 'node:http';
import { BYTES_PER_MB, isRecord } from '#platform';
import { requestSignal, throwNoResponse } from '../api-requests.js';
import { ClusterFault } from '../cluster-engine.js';
import type { ClusterTunnel } from '../cluster-engine.js';
import { TunnelAgent } from '../tunnel-agent.js';

export const ENGINE_PORT = 2376;
/** A port on the proxy's loopback interface that leads to a healthy manager. */
export const MANAGERS_PORT = 2375;
/**
 * The files with which the proxy authenticates to the nodes, and the name in every node's
 * certificate.
 */
export const NODE_TLS = {
  ca: '/etc/haproxy/nodes.pem',
  pair: '/etc/haproxy/front.pem',
  name: 'node',
};
const MAX_RESPONSE_BYTES = 64 * BYTES_PER_MB;

/** A client for the Docker API of a Swarm cluster. */
export class SwarmClient {
  private readonly agent: TunnelAgent;

  /** @param address is that of one node. Without it, requests go to any manager. */
  constructor(tunnel: ClusterTunnel, address?: string) {
    const tls = `cert=${NODE_TLS.pair},cafile=${NODE_TLS.ca},commonname=${NODE_TLS.name},connect-timeout=2`;
    const to = address
      ? `OPENSSL:${address}:${ENGINE_PORT},${tls}`
      : `TCP:127.0.0.1:${MANAGERS_PORT}`;
    this.agent = new TunnelAgent(() => tunnel.dial(to));
  }

  get<Answer>(path: string, filters?: object): Promise<Answer> {
    const query = filters ? `?filters=${encodeURIComponent(JSON.stringify(filters))}` : '';
    return this.send('GET', path + query) as Promise<Answer>;
  }

  send(method: 'GET' | 'POST' | 'DELETE', path: string, body?: object): Promise<unknown> {
    return this.exchange(method, path, body).catch(throwNoResponse);
  }

  close(): void {
    this.agent.destroy();
  }

  private async exchange(method: string, path: string, body?: object): Promise<unknown> {
    const headers = { 'content-type': 'application/json' };
    const signal = requestSignal(method);
    const sent = request({ method, path, headers, signal, agent: this.agent });
    const [response] = (await once(sent.end(JSON.stringify(body)), 'response')) as [
      IncomingMessage,
    ];
    sent.on('error', (error) => response.destroy(error));
    let text = '';
    for await (const chunk of response.setEncoding('utf8') as AsyncIterable<string>) {
      if ((text += chunk).length > MAX_RESPONSE_BYTES) throw new Error('the response is too large');
    }
    const answer: unknown = text ? JSON.parse(text) : undefined;
    if ((response.statusCode ?? 0) < 300) return answer;
    // Docker's advice is cut off, because it is meant for someone who runs the docker command.
    const message = String(isRecord(answer) ? answer.message : text).replace(/ Use "docker .*/, '');
    throw new ClusterFault(`The cluster's API answered: ${message}`);
  }
}
