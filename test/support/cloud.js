import { execFileSync } from 'node:child_process';
import { randomBytes, randomUUID } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import pg from 'pg';
import {
  DataFolder,
  ensureImage,
  OwnEngine,
  Postgres,
  provideRedis,
  startSharedPostgres,
  startSharedRedis,
} from '#dist/apps/cli/src/local/index.js';
import { removalRules } from '#dist/libs/drivers/network/firewall-rules.js';
import { connectDocker } from '#drivers';
import { Client } from './client.js';
import { Contract } from './contract.js';
import { loopDevicesOf, removeStorage } from './leftovers.js';
import { startSharedMongodb, withMongodbTools } from './mongodb-programs.js';
import { NeonServer } from './neon-server.js';
import { isSandboxed, WORKER_IMAGES } from './sandbox.js';
import { ServerProcess } from './server-process.js';
import { eventually } from './wait.js';

export const TOOLBOX = 'cloudyard/toolbox';
export const PASSWORD = 'plum-Gravel-otter-9';
export const WAIT = { Prefer: 'wait=60' };

const SHARED = {
  postgres: startSharedPostgres,
  redis: startSharedRedis,
  mongodb: startSharedMongodb,
};
/** The kinds of the containers that a host has, whatever its tenants do. */
const ON_EVERY_HOST = ['relay', 'host-limits'];
const WORKERS_ONLY = [
  ...['DOCKER_HOST', 'CLOUDYARD_WORKER_KEY'],
  ...[
    'CLOUDYARD_SHARED_POSTGRES_URLS',
    'CLOUDYARD_SHARED_REDIS_URLS',
    'CLOUDYARD_SHARED_MONGODB_URLS',
  ],
  ...['CLOUDYARD_NEON_API_KEY', 'CLOUDYARD_NEON_URL'],
];

/** By the file that the api runs. One takes a second to make. */
const contracts = new Map();

const newKey = () => randomBytes(32).toString('base64');
export const scratch = (name = randomUUID().slice(0, 8)) =>
  DataFolder.open(join(process.env.CLOUDYARD_TEST_FOLDER, name));

/** Clouds take turns with one data folder, so that the images are built once. */
export async function startSharedEngine(images) {
  const engine = new OwnEngine(scratch('engine'));
  await engine.start();
  await Promise.all([...WORKER_IMAGES, ...images].map((it) => ensureImage(engine.host, it)));
  return engine;
}

/** From a copy of one empty cluster, which is far quicker than `initdb`. */
async function withEmptyCluster(data) {
  const empty = scratch('empty');
  if (!existsSync(empty.file('postgres'))) await (await Postgres.start(empty)).stop();
  execFileSync('cp', ['-Rp', empty.file('postgres'), data.path]);
  data.writeSecret('postgres-password', empty.secret('postgres-password'));
  return data;
}

/** An installation on real services of its own. */
export class Cloud {
  processes = [];
  shared = {};
  #pool;

  /**
   * @param roles the servers to start. The first that is no worker gets the clients' requests.
   * @param images the system images that it needs beyond those of every worker.
   * @param seed is given the database's URL before any server is.
   * @param machine is the first host, in place of the engine that tests share. Its owner ends it.
   * @param shared the engines that get a shared server: any of `postgres`, `redis` and `mongodb`.
   * @param neon gives the workers a local server in place of Neon.
   */
  async start({
    roles = ['all'],
    docker = true,
    images = [],
    env = {},
    seed,
    shared = [],
    neon = false,
    machine,
  } = {}) {
    this.machine = machine;
    this.data = scratch();
    const [dockerHost, postgres] = await Promise.all([
      docker ? this.#startEngine(images) : `unix://${this.data.file('no-engine.sock')}`,
      withEmptyCluster(this.data).then((data) => Postgres.start(data)),
      ...shared.map(async (engine) => (this.shared[engine] = await SHARED[engine](this.data))),
    ]);
    this.postgres = postgres;
    // Tests stop Postgres. The pool then drops its idle connections, which is all that is needed.
    this.#pool = new pg.Pool({ connectionString: postgres.url }).on('error', () => undefined);
    this.redis = await provideRedis(this.data, process.env.DOCKER_HOST);
    if (neon) this.neon = new NeonServer(this.data, () => withEmptyCluster(scratch()));
    this.env = {
      PORT: '0',
      DATABASE_URL: postgres.url,
      REDIS_URL: this.redis.url,
      DOCKER_HOST: dockerHost,
      CLOUDYARD_DATA: this.data.path,
      CLOUDYARD_MASTER_KEY: newKey(),
      CLOUDYARD_WORKER_KEY: newKey(),
      CLOUDYARD_OPERATOR_KEY: `operator-${randomUUID()}`,
      CLOUDYARD_SIGNUP: 'open',
      CLOUDYARD_RATE_LIMIT: '0',
      // It takes seconds to install, and stays in the engine.
      CLOUDYARD_BOOT_PLUGIN: 'off',
      // Or each cloud would unpack them, once a test has built them into the shared engine.
      CLOUDYARD_BUILD_BASES: 'none',
      // Or a trial restore would begin in whichever test is running when it is due.
      CLOUDYARD_VERIFY_HOURS: '0',
      // A file holds a quarter of this on each host, and tests' hosts share one disk.
      CLOUDYARD_DISK_RESERVE_MB: '64',
      CLOUDYARD_SHARED_POSTGRES_URLS: this.shared.postgres?.listing,
      CLOUDYARD_SHARED_REDIS_URLS: this.shared.redis?.listing,
      CLOUDYARD_SHARED_MONGODB_URLS: this.shared.mongodb?.listing,
      CLOUDYARD_TEST_SERVER: process.env.CLOUDYARD_TEST_SERVER,
      PATH: this.shared.mongodb ? withMongodbTools(process.env.PATH) : process.env.PATH,
      ...(await this.neon?.start()),
      ...env,
    };

    await seed?.(postgres.url);
    await Promise.all(roles.map((role) => this.spawn(role)));
    this.api = this.processes.find(({ role }) => role !== 'worker');
    if (!this.api) return this;
    await this.connect(this.api);
    [{ id: this.installation }] = await this.sql('SELECT id FROM installation');
    if (roles.some((role) => role !== 'api')) await this.#hostSurveyed();
    return this;
  }

  /** Makes `anonymous` and `operator` clients of an api, which check its answers against its OpenAPI document. */
  async connect(api) {
    if (!contracts.has(api.file)) {
      contracts.set(api.file, new Contract(await (await fetch(`${api.url}/openapi.json`)).json()));
    }
    this.api = api;
    this.anonymous = new Client(api.url, contracts.get(api.file));
    this.operator = this.anonymous.with({ 'X-API-Key': this.env.CLOUDYARD_OPERATOR_KEY });
  }

  async stop() {
    await Promise.all(this.processes.map((server) => server.kill()));
    if (this.docker && this.installation && !this.machine) await this.#removeOwnInfrastructure();
    await this.#pool?.end();
    await this.neon?.stop();
    const services = [this.engine, this.postgres, this.redis, ...Object.values(this.shared)];
    await Promise.all(services.map((service) => service?.stop()));
  }

  /** An api gets neither the engine's address, nor the worker key, nor a shared server's admin. */
  spawn(role, overrides = {}) {
    const withheld = role === 'api' && Object.fromEntries(WORKERS_ONLY.map((name) => [name]));
    const server = new ServerProcess({ ...this.env, ...withheld, ROLE: role, ...overrides });
    this.processes.push(server);
    return server.listening();
  }

  /** With no checkpoint, so that it has to recover from its log. Resolves once it is back. */
  async crashPostgres() {
    const pidOf = () => parseInt(readFileSync(this.data.file('postgres/postmaster.pid'), 'utf8'));
    const pid = pidOf();
    process.kill(pid, 'SIGQUIT');
    await eventually(() => pidOf() !== pid && this.sql('SELECT 1'), { withinMs: 60_000 });
  }

  get workers() {
    return this.processes.filter(({ role, isAlive }) => role !== 'api' && isAlive);
  }

  /** What any server has logged as an error since the last call. */
  errorsLogged() {
    return this.processes.flatMap((server) => {
      const errors = server.logs.filter(({ level }) => level === 'error' || level === 'fatal');
      const fresh = errors.slice(server.errorsSeen);
      server.errorsSeen = errors.length;
      return fresh;
    });
  }

  async sql(text, values) {
    return (await this.#pool.query(text, values)).rows;
  }

  /** The client of a new user, who owns a new tenant. */
  async newUser({ email = `${randomUUID().slice(0, 8)}@example.com`, ...more } = {}) {
    const login = { email, password: PASSWORD };
    await this.anonymous.post('/auth/register', { ...login, name: 'Test user', ...more });
    const { user, api_key } = await this.anonymous.post('/auth/login', login);
    const identity = { userId: user.id, tenantId: user.tenant_id, email: user.email };
    return Object.assign(this.anonymous.with({ 'X-API-Key': api_key }), identity);
  }

  /** The client of a new user who acts in `owner`'s tenant. */
  async newMember(owner, role) {
    const user = await this.newUser();
    await owner.post(`/tenants/${owner.tenantId}/members`, { email: user.email, role });
    return user.with({ 'X-Tenant-ID': owner.tenantId });
  }

  /** The client of a new user who has registered by `owner`'s invitation. */
  async newInvitee(owner, role) {
    const email = `${randomUUID().slice(0, 8)}@example.com`;
    const { token } = await owner.post(`/tenants/${owner.tenantId}/invitations`, { email, role });
    return this.newUser({ email, invitation_token: token });
  }

  setQuota({ tenantId }, quota) {
    return this.operator.put(`/admin/tenants/${tenantId}/quota`, quota);
  }

  /** What the engine has of this installation, or of one resource. */
  async containers(id, { withRelay = false } = {}) {
    const all = await this.docker.listContainers({ all: true, filters: this.#labelled(id) });
    return all.filter(
      ({ Labels }) => withRelay || !ON_EVERY_HOST.includes(Labels['cloudyard.kind']),
    );
  }

  networks(id) {
    return this.docker.listNetworks({ filters: this.#labelled(id) });
  }

  /** The names of all that the host still has of a resource. */
  async leftovers(id) {
    if (!this.docker) return [];
    const filters = this.#labelled(id);
    return [
      (await this.containers(id)).map(({ Names }) => Names),
      (await this.networks(id)).map(({ Name }) => Name),
      (await this.docker.listVolumes({ filters })).Volumes.map(({ Name }) => Name),
      (await this.docker.listImages({ all: true, filters })).map(({ Id }) => Id),
      loopDevicesOf(id),
      await this.#diskFiles(id),
    ].flat(2);
  }

  /** Resolves once the ledger has nothing to do for a resource, or has forgotten it. */
  idle(id) {
    const busy = 'SELECT 1 FROM job_executions WHERE resource_id = $1 AND due_at <= now()';
    return eventually(async () => (await this.sql(busy, [id])).length === 0);
  }

  /** These can be seen only where the engine is the tests' own. */
  async #diskFiles(id) {
    const home = join((await this.docker.info()).DockerRootDir, 'cloudyard-disks', id);
    return this.engine && existsSync(home) ? [home] : [];
  }

  #labelled(id) {
    const ours = `cloudyard.installation=${this.installation}`;
    return { label: id ? [ours, `cloudyard.id=${id}`] : [ours] };
  }

  async #startEngine(images) {
    if (isSandboxed && !this.machine) this.engine = await startSharedEngine(images);
    const host = this.machine?.socket ?? this.engine?.host ?? process.env.DOCKER_HOST;
    this.docker = await connectDocker(host);
    return host;
  }

  async #hostSurveyed() {
    const status = this.docker ? 'ready' : 'unavailable';
    await eventually(async () => {
      const [host] = await this.sql('SELECT status, status_reason FROM hosts');
      if (host.status !== status) throw new Error(`The host is ${JSON.stringify(host)}`);
    });
  }

  async #removeOwnInfrastructure() {
    const remove = ({ Id }) => this.docker.getContainer(Id).remove({ force: true, v: true });
    const removeAll = async () => {
      for (const container of await this.containers(undefined, { withRelay: true }))
        await remove(container);
      for (const { Id } of await this.networks()) await this.docker.getNetwork(Id).remove();
    };
    await eventually(removeAll, { withinMs: 5000 }).catch(async (error) => {
      // An engine that has miscounted a network's endpoints counts again when it starts.
      if (!this.engine) throw error;
      await this.engine.stop();
      await this.engine.start();
      await removeAll();
    });
    await removeStorage(this.env.DOCKER_HOST, this.installation);
    const prefix = `cy${this.installation.slice(0, 4)}`;
    for (const { Name } of await this.docker.listPlugins()) {
      if (Name.includes(prefix)) await this.docker.getPlugin(Name).remove({ force: true });
    }
    // Its firewall would otherwise stay on the host until a reboot.
    const helper = await this.docker.createContainer({
      Image: TOOLBOX,
      Cmd: ['nft', removalRules(prefix)],
      HostConfig: { NetworkMode: 'host', CapAdd: ['NET_ADMIN'] },
    });
    await helper.start();
    await helper.wait();
    await helper.remove();
  }
}
