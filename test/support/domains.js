// Requests through the ingress. No test needs DNS: each connects to an address, and names the host.
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import http from 'node:http';
import https from 'node:https';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { WebSocket } from 'ws';
import { launch, until, WAIT } from './index.js';
import { addTarget, newBalancer } from './traffic.js';

export const HTTP_PORT = 18_080;
export const HTTPS_PORT = 18_443;
/** For a `Cloud` that has domains, so that it needs neither port 80 nor 443 of a developer's machine. */
export const INGRESS_ENV = {
  CLOUDYARD_HTTP_PORT: String(HTTP_PORT),
  CLOUDYARD_HTTPS_PORT: String(HTTPS_PORT),
};

const APP = readFileSync(new URL('domain-app.cjs', import.meta.url), 'utf8');
/** The fields of an instance or a group that runs the app. Its `Cloud` needs the image `nodejs`. */
export const appNamed = (name, ...env) => ({
  image: 'cloudyard/nodejs',
  env: [`APP_NAME=${name}`, `APP=${APP}`, ...env],
  cmd: ['sh', '-c', 'exec node -e "$APP"'],
});

/** Resolves to a balancer whose one target is the app. */
export async function balancedApp(user, name, fields) {
  const instance = await launch(user, { ...appNamed(name), ...fields });
  const lb = await newBalancer(user, { vpc_id: instance.vpc_id });
  await addTarget(user, lb, instance);
  await until(user, `/lb/${lb.id}/targets`, [{ health: 'healthy' }]);
  return { ...lb, instance };
}

export const newDomain = (user, host, lb, fields, headers = WAIT) =>
  user.post('/domains', { host, load_balancer_id: lb.id, ...fields }, headers);

/** A client that trusts only the installation's own authority. It works on while the api is down. */
export async function visitorOf(cloud, options) {
  return new Visitor({ ca: await cloud.anonymous.get('/ca.pem'), ...options });
}

export class Visitor {
  /** @param address is the host's at which every name is looked for. */
  constructor({ address = '127.0.0.1', ...options }) {
    const lookup = (_name, { all }, found) =>
      all ? found(null, [{ address, family: 4 }]) : found(null, address, 4);
    this.options = { lookup, ...options };
  }

  /** Nothing is retried or followed, and without `agent` the connection is a new one. */
  async request(url, { body, timeoutMs = 20_000, ...options } = {}) {
    const signal = AbortSignal.timeout(timeoutMs);
    const { request } = url.startsWith('https:') ? https : http;
    const sent = request(url, { agent: false, signal, ...this.options, ...options });
    const [response] = await once(sent.end(body), 'response');
    const certificate = response.socket.getPeerCertificate?.();
    const { statusCode: status, headers } = response;
    return { status, headers, certificate, body: await text(response) };
  }

  /** The body of a 200. */
  async text(url, options) {
    const { status, body } = await this.request(url, options);
    if (status !== 200) throw new Error(`${status} ${body}`);
    return body;
  }

  async json(url, options) {
    return JSON.parse(await this.text(url, options));
  }

  /** Resolves to an open WebSocket. Its `say` resolves to the answer, and `closed` to the close code. */
  async webSocket(url) {
    const socket = new WebSocket(url.replace(/^http/, 'ws'), this.options);
    await once(socket, 'open');
    const closed = new Promise((resolve) => socket.on('close', resolve));
    const say = async (message) => {
      socket.send(message);
      const [answer] = await Promise.race([once(socket, 'message'), closed.then(() => ['closed'])]);
      return String(answer);
    };
    return Object.assign(socket, { say, closed });
  }

  /** Four clients, reading and writing, on kept and on new connections, until `stop`. */
  steadyLoad(url) {
    const kept = new https.Agent({ keepAlive: true, maxCachedSessions: 0 });
    const load = { answered: 0, failures: [], isOn: true };
    const clients = [{ method: 'GET' }, { method: 'POST', body: 'body' }].flatMap((request) =>
      [kept, false].map(async (agent) => {
        while (load.isOn) {
          await this.text(url, { ...request, agent }).then(
            () => load.answered++,
            (error) => load.failures.push(`${request.method}: ${error.message}`),
          );
          await sleep(10);
        }
      }),
    );
    load.stop = async () => {
      load.isOn = false;
      await Promise.all(clients);
      kept.destroy();
      return load;
    };
    return load;
  }
}

/** The ingress container of a cloud's only host. */
export async function ingressOf(cloud) {
  const [{ id }] = await cloud.sql('SELECT id FROM hosts');
  return cloud.docker.getContainer(`cloudyard-ingress-${id}`);
}
