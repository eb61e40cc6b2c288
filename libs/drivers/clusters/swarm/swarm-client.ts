import { once } from 'node:events';
import { request } from 'node:http';
import type { IncomingMessage } from 'node:http';
import { BYTES_PER_MB, isRecord } from '#platform';
import { ClusterFault } from '../cluster-engine.js';
import type { Line } from '../cluster-engine.js';
import { signalFor, TunnelAgent, unanswered } from '../tunnel-agent.js';

export const ENGINE_PORT = 2376;
/** On the front's loopback: a manager that is up. */
export const WORKERS_PORT = 2375;
/** In the front: how it proves itself to the nodes, and what they are all called. */
export const INNER = { ca: '/etc/haproxy/nodes.pem', pair: '/etc/haproxy/front.pem', name: 'node' };
const MAX_ANSWER_BYTES = 64 * BYTES_PER_MB;

/** Docker's API, as a cluster serves it. */
export class SwarmClient {
  private readonly agent: TunnelAgent;

  /** @param address of one node. Without it, requests go to any manager. */
  constructor(line: Line, address?: string) {
    const tls = `cert=${INNER.pair},cafile=${INNER.ca},commonname=${INNER.name},connect-timeout=2`;
    const to = address
      ? `OPENSSL:${address}:${ENGINE_PORT},${tls}`
      : `TCP:127.0.0.1:${WORKERS_PORT}`;
    this.agent = new TunnelAgent(() => line.dial(to));
  }

  get<Answer>(path: string, filters?: object): Promise<Answer> {
    const query = filters ? `?filters=${encodeURIComponent(JSON.stringify(filters))}` : '';
    return this.send('GET', path + query) as Promise<Answer>;
  }

  send(method: 'GET' | 'POST' | 'DELETE', path: string, body?: object): Promise<unknown> {
    return this.exchange(method, path, body).catch(unanswered);
  }

  close(): void {
    this.agent.destroy();
  }

  private async exchange(method: string, path: string, body?: object): Promise<unknown> {
    const headers = { 'content-type': 'application/json' };
    const signal = signalFor(method);
    const sent = request({ method, path, headers, signal, agent: this.agent });
    const [response] = (await once(sent.end(JSON.stringify(body)), 'response')) as [
      IncomingMessage,
    ];
    sent.on('error', (error) => response.destroy(error));
    let text = '';
    for await (const chunk of response.setEncoding('utf8') as AsyncIterable<string>) {
      if ((text += chunk).length > MAX_ANSWER_BYTES) throw new Error('its answer is too large');
    }
    const answer: unknown = text ? JSON.parse(text) : undefined;
    if ((response.statusCode ?? 0) < 300) return answer;
    // Its advice is for whoever runs an engine by hand.
    const words = String(isRecord(answer) ? answer.message : text).replace(/ Use "docker .*/, '');
    throw new ClusterFault(`It answered: ${words}`);
  }
}
