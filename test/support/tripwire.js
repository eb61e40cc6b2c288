import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createServer as createHttpServer, request as httpRequest } from 'node:http';
import { connect, createServer as createTcpServer } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { dockerEffect } from './docker-effects.js';

/**
 * Puts proxies between workers and their Docker, Postgres and shared servers, and stops the traffic
 * just before or after a side effect. The product has no hook for this, so every effect is real.
 */
export class Tripwire {
  #watch;
  #servers = [];
  #sockets = new Set();

  constructor(cloud) {
    this.cloud = cloud;
  }

  async spawnWorker(settings) {
    const holder = {};
    const { docker, postgres, shared, neon, data } = this.cloud;
    const through = async (text, newReader) => {
      const url = new URL(text);
      const proxy = this.#tcpProxy(holder, url.port, newReader);
      url.port = (await this.#listen(proxy, 0, '127.0.0.1')).address().port;
      return url.href;
    };
    const env = { ...settings, DATABASE_URL: await through(postgres.url, controlEffects) };
    for (const [engine, { listing }] of Object.entries(shared)) {
      const setting = `CLOUDYARD_SHARED_${engine.toUpperCase()}_URLS`;
      env[setting] = await through(listing, () => SHARED_EFFECTS[engine]);
    }
    if (neon) env.CLOUDYARD_NEON_URL = await through(neon.url, () => neonEffect);
    if (docker) {
      const dockerSocket = data.file(`proxy-${randomUUID().slice(0, 8)}.sock`);
      await this.#listen(this.#dockerProxy(holder), dockerSocket);
      env.DOCKER_HOST = `unix://${dockerSocket}`;
    }
    holder.worker = await this.cloud.spawn('worker', env);
    return holder.worker;
  }

  /**
   * Reports each side effect on some resources, twice: `when` is `before`, then `after`. The traffic
   * waits for `onEffect({ name, subject, when, worker })`, and is dropped if the worker has died.
   * @param resourceIds one or a list; a promise, since work can begin before a request is answered.
   */
  watch(resourceIds, onEffect) {
    const sql = 'SELECT id FROM job_executions WHERE resource_id = ANY($1)';
    const ids = Promise.resolve(resourceIds).then(async (given) => {
      const entries = await this.cloud.sql(sql, [[given].flat()]);
      return [given, entries.map((entry) => entry.id)].flat();
    });
    this.#watch = { ids, onEffect };
  }

  unwatch() {
    this.#watch = undefined;
  }

  close() {
    for (const server of this.#servers) server.close();
    for (const socket of this.#sockets) socket.destroy();
  }

  async #listen(server, ...address) {
    this.#servers.push(server);
    server.on('connection', (socket) => {
      this.#sockets.add(socket);
      socket.on('close', () => this.#sockets.delete(socket));
    });
    await once(server.listen(...address), 'listening');
    return server;
  }

  /**
   * A function that passes one side of the effect, and resolves to whether the traffic goes on.
   * @param traffic is searched for the watched ids. Without it, the effect concerns them anyway.
   */
  async #gate(holder, name, traffic, subject = '') {
    const watch = this.#watch;
    const ids = name && (await watch?.ids);
    const concerns = ids && (traffic === undefined || ids.some((id) => traffic.includes(id)));
    return async (when) => {
      const { worker } = holder;
      if (concerns && worker) await watch.onEffect({ name, subject, when, worker });
      return worker?.isAlive ?? true;
    };
  }

  #dockerProxy(holder) {
    const { docker } = this.cloud;
    const { socketPath } = docker.modem;
    const gateOf = async ({ method, url }, body) => {
      const effect = this.#watch && (await dockerEffect(docker, method, url, body));
      return this.#gate(holder, effect?.name, effect?.traffic, effect?.subject);
    };
    const relay = async (incoming, outgoing) => {
      const { method, url: path, headers } = incoming;
      const body = await buffer(incoming);
      const pass = await gateOf(incoming, body);

      if (!(await pass('before'))) return outgoing.destroy();
      const upstream = httpRequest({ socketPath, method, path, headers, agent: false }).end(body);
      const [response] = await once(upstream, 'response');
      outgoing.on('close', () => response.destroy());
      response.on('error', () => outgoing.destroy());
      if (!(await pass('after'))) return outgoing.destroy();
      outgoing.writeHead(response.statusCode, response.headers).flushHeaders();
      response.pipe(outgoing);
    };
    const tunnel = async (incoming, client, head) => {
      const pass = await gateOf(incoming, '');
      if (!(await pass('before'))) return;
      const server = connect({ path: socketPath, allowHalfOpen: true });
      client.on('close', () => server.destroy());
      const fields = Object.entries(incoming.headers).map(([name, value]) => `${name}: ${value}`);
      server.write([`${incoming.method} ${incoming.url} HTTP/1.1`, ...fields, '', ''].join('\r\n'));
      server.write(head);
      client.pipe(server);
      await once(server, 'readable');
      if (await pass('after')) await pipeline(server, client);
    };
    return createHttpServer((incoming, outgoing) => {
      relay(incoming, outgoing).catch((error) => outgoing.destroy(error));
    }).on('upgrade', (incoming, client, head) => {
      const hangUp = () => client.destroy();
      tunnel(incoming, client.on('error', hangUp), head).then(hangUp, hangUp);
    });
  }

  /** @param newReader makes, for one connection, the function that finds an effect in what is sent. */
  #tcpProxy(holder, port, newReader) {
    return createTcpServer({ noDelay: true }, (client) => {
      const server = connect({ port, host: '127.0.0.1', noDelay: true });
      const hangUp = () => [client, server].forEach((socket) => socket.destroy());
      for (const socket of [client, server]) socket.on('error', hangUp);
      const effectIn = newReader();
      let passAnswer;

      const forward = async () => {
        for await (const chunk of client) {
          const { name, traffic } = effectIn(chunk.toString('latin1'));
          const pass = await this.#gate(holder, name, traffic);
          if (!(await pass('before'))) return;
          if (name) passAnswer = pass;
          server.write(chunk);
        }
      };
      const answer = async () => {
        for await (const chunk of server) {
          const pass = passAnswer;
          passAnswer = undefined;
          if (pass && !(await pass('after'))) return;
          client.write(chunk);
        }
      };
      // A broken socket is what these tests are about. The other end learns of it by the hang-up.
      for (const pump of [forward, answer]) pump().then(hangUp, hangUp);
    });
  }
}

function controlEffects() {
  let transaction = '';
  return (text) => {
    transaction = text.includes('START TRANSACTION') ? '' : transaction.slice(-100_000) + text;
    return text.includes('COMMIT')
      ? { name: commitName(transaction), traffic: transaction }
      : { name: leaseName(text), traffic: text };
  };
}

const sharedEffect = (pattern) => (text) => {
  const [words] = pattern.exec(text) ?? [];
  return { name: words && `shared: ${words.replace(/\s+\$\d+\s+/, ' ').toUpperCase()}` };
};

const SHARED_EFFECTS = {
  postgres: sharedEffect(/(CREATE|ALTER|DROP) [A-Z]+|COPY/),
  mongodb: sharedEffect(/(create|update|drop)(User|Role|Database|AllRoles)/),
  redis: sharedEffect(/acl\s+\$\d+\s+(SET|DEL)USER|(?<=\n)(unlink|restore)(?=\r)/),
};

function neonEffect(text) {
  const [, method] = /^(POST|PATCH|DELETE) \/api\/v2\/projects/.exec(text) ?? [];
  return { name: method && `neon: ${method} /projects` };
}

function leaseName(text) {
  if (text.includes('fencing_token + 1')) return 'postgres: take the lease';
  return text.includes('lease_owner = NULL') ? 'postgres: return the lease' : undefined;
}

/** A worker's own writes are the transactions that check a fencing token. */
function commitName(transaction) {
  if (!transaction.includes('fencing_token = $2')) return undefined;
  const writes = transaction.matchAll(/(?:UPDATE|INSERT INTO|DELETE FROM) "?([a-z_]+)/g);
  return `postgres: commit to ${[...new Set([...writes].map(([, table]) => table))].join(', ')}`;
}
