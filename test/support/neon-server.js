import { execFileSync } from 'node:child_process';
import { randomBytes, randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { statSync } from 'node:fs';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import pg from 'pg';
import { freePort, Postgres } from '#dist/apps/cli/src/local/index.js';

const KEY = 'napi_key-of-the-tests';
/** Far fewer than a client may ask for, so that every list has pages. */
const PAGE_SIZE = 2;
const TLS_ONLY = `hostssl all all 127.0.0.1/32 scram-sha-256
host all cloudyard 127.0.0.1/32 scram-sha-256`;

const fault = (status, message) => [status, { request_id: randomUUID(), code: '', message }];

async function sqlAt(url, ...statements) {
  const client = new pg.Client(url);
  await client.connect();
  try {
    let result;
    for (const sql of statements) result = await client.query(sql);
    return result.rows;
  } finally {
    await client.end();
  }
}

/**
 * The routes of Neon's API that Cloudyard calls, as Neon documents them. Each project is a real
 * Postgres that takes only TLS, and whose first role is no superuser. Names are not unique, a change
 * starts an operation, and a project with an unfinished operation answers changes with a 423.
 */
export class NeonServer {
  projects = new Map();
  /** Each is `{ route, status, atMs }`. */
  requests = [];
  /** Given a request's route, it may return `[status, message, headers]` to fail it. */
  failure;
  /** While set, lists name their projects only as unavailable. */
  isSlowToList = false;
  #operations = [];
  #handling = new Set();
  #server = createServer((request, response) => {
    const served = this.#serve(request, response).finally(() => this.#handling.delete(served));
    this.#handling.add(served);
  });

  /** @param newCluster resolves to a data folder that has an empty cluster. */
  constructor(data, newCluster) {
    this.newCluster = newCluster;
    [this.certificate, this.key] = [data.file('neon.crt'), data.file('neon.key')];
  }

  /** Resolves to the workers' settings. */
  async start() {
    const name = ['-subj', '/CN=localhost', '-addext', 'subjectAltName=DNS:localhost'];
    const key = ['-newkey', 'ec', '-pkeyopt', 'ec_paramgen_curve:P-256', '-nodes'];
    const files = ['-keyout', this.key, '-out', this.certificate];
    execFileSync('openssl', ['req', '-x509', ...key, ...name, ...files], { stdio: 'pipe' });
    // A test may hold a request on an open connection for as long as it likes.
    this.#server.keepAliveTimeout = 0;
    await once(this.#server.listen(0, '127.0.0.1'), 'listening');
    this.url = `http://127.0.0.1:${this.#server.address().port}/api/v2`;
    return {
      CLOUDYARD_NEON_URL: this.url,
      CLOUDYARD_NEON_API_KEY: KEY,
      NODE_EXTRA_CA_CERTS: this.certificate,
    };
  }

  async stop() {
    this.#server.close().closeAllConnections();
    await Promise.all(this.#handling);
    await Promise.all([...this.projects.keys()].map((id) => this.remove(id)));
  }

  projectsOf({ id }) {
    return [...this.projects.values()].filter(({ name }) => name.endsWith(id));
  }

  /** Adds a project that has no server. */
  add(fields) {
    const id = `quiet-snow-${randomBytes(4).toString('hex')}`;
    const project = { ...fields, id, created_at: new Date().toISOString() };
    this.projects.set(id, project);
    return project;
  }

  async remove(id) {
    const { postgres, started } = this.projects.get(id);
    this.projects.delete(id);
    await (postgres ?? (await started))?.stop();
  }

  /** Starts an operation, which locks the project until `work` has ended. */
  operate({ id: project_id }, action, work) {
    const operation = { id: randomUUID(), project_id, action, status: 'running' };
    this.#operations.unshift(operation);
    void work.then(() => (operation.status = 'finished'));
    return operation;
  }

  async #serve(request, response) {
    const { pathname, searchParams } = new URL(request.url, this.url);
    const [, id, part = ''] = /^\/api\/v2\/projects(?:\/([^/]+))?(\/\w+)?$/.exec(pathname);
    const route = `${request.method} /projects${id ? '/:id' : ''}${part}`;
    const body = JSON.parse((await text(request).catch(() => '')) || '{}');
    const isKnown = request.headers.authorization === `Bearer ${KEY}`;
    const failure = isKnown ? this.failure?.(route) : [401, 'authentication required'];
    const [status, answer] = failure
      ? fault(...failure)
      : await this.#answer(route, id, searchParams, body);
    this.requests.push({ route, status, atMs: performance.now() });
    response.writeHead(status, { 'Content-Type': 'application/json', ...failure?.[2] });
    response.end(JSON.stringify(answer));
  }

  async #answer(route, id, query, body) {
    if (route === 'GET /projects') return [200, this.#list(query)];
    if (route === 'POST /projects') return this.#create(body.project);
    const project = this.projects.get(id);
    if (!project) return fault(404, 'project not found');
    const operations = this.#operations.filter(({ project_id }) => project_id === id);
    if (!route.startsWith('GET') && operations.some(({ status }) => status === 'running')) {
      return fault(423, 'project already has running conflicting operations');
    }
    if (route.endsWith('/operations')) return [200, { operations }];
    if (route.endsWith('/branches')) return [200, { branches: [await branchOf(project)] }];
    if (route.endsWith('/connection_uri')) return connectionOf(project, query);
    if (route.startsWith('PATCH')) Object.assign(project, body.project);
    if (route.startsWith('DELETE')) await this.remove(id);
    return [200, { project: present(project) }];
  }

  #list(query) {
    const found = [...this.projects.values()]
      .filter(
        ({ id, name }) => id > (query.get('cursor') ?? '') && name.includes(query.get('search')),
      )
      .sort((a, b) => (a.id < b.id ? -1 : 1))
      .slice(0, PAGE_SIZE);
    if (this.isSlowToList)
      return { projects: [], unavailable_project_ids: found.map((it) => it.id) };
    const pagination = found.length > 0 ? { cursor: found.at(-1).id } : undefined;
    return { projects: found.map(present), pagination };
  }

  #create(fields) {
    if (![14, 15, 16, 17, 18].includes(fields?.pg_version)) return fault(400, 'invalid pg_version');
    const project = this.add({ ...fields, password: `npg_${randomBytes(12).toString('hex')}` });
    project.started = this.#startServer(project);
    const operations = [this.operate(project, 'start_compute', project.started)];
    return [201, { project: present(project), operations }];
  }

  async #startServer(project) {
    const data = await this.newCluster();
    const folder = data.file('postgres');
    const owner = ['-m', '600', '-o', String(statSync(folder).uid)];
    execFileSync('install', [...owner, this.certificate, `${folder}/server.crt`]);
    execFileSync('install', [...owner, this.key, `${folder}/server.key`]);
    project.port = await freePort();
    const postgres = await Postgres.start(data, {
      title: 'A project',
      name: 'postgres',
      port: project.port,
      access: TLS_ONLY,
      settings: { listen_addresses: '127.0.0.1', ssl: 'on', fsync: 'off', shared_buffers: '8MB' },
    });
    const { role_name: role, database_name: database } = project.branch;
    await sqlAt(
      postgres.url,
      'CREATE ROLE neon_superuser IN ROLE pg_read_all_data, pg_write_all_data, pg_monitor',
      `CREATE ROLE "${role}" LOGIN CREATEDB CREATEROLE PASSWORD '${project.password}' IN ROLE neon_superuser`,
      `CREATE DATABASE "${database}" OWNER "${role}"`,
    );
    return (project.postgres = postgres);
  }
}

const present = ({ id, name, created_at, pg_version, settings }) => ({
  id,
  name,
  created_at,
  pg_version,
  settings,
});

async function branchOf({ postgres, branch }) {
  const sql = `SELECT pg_database_size('${branch.database_name}')::float8 AS logical_size`;
  return { name: 'main', default: true, ...(postgres && (await sqlAt(postgres.url, sql))[0]) };
}

function connectionOf({ branch, password, port, store_passwords }, query) {
  const [role, database] = [query.get('role_name'), query.get('database_name')];
  if (role !== branch.role_name || database !== branch.database_name) {
    return fault(404, 'role or database not found');
  }
  if (!store_passwords) return fault(412, 'storing passwords is disabled');
  const uri = `postgresql://${role}:${password}@localhost:${port}/${database}?sslmode=require`;
  return [200, { uri }];
}
