import { Cloud, eventually, launch } from '../../test/support/index.js';
import { QuickClient } from '../../test/support/quick-client.js';
import { timed } from '../measure.js';
import { INSTANCES_EACH, keyOf, seed } from './seed.js';
import { EngineStandIn } from './stand-in.js';

/** With a limit, however high, each launch must know what its host carries. */
const LIMITED = 'UPDATE hosts SET cpu_overcommit = 100000, memory_overcommit = 100000';
const LOOK_AT_ALL_MS = 20 * 60_000;

/** An api and a worker with many tenants, whose instances are on an `EngineStandIn`. */
export class Installation {
  cloud = new Cloud();

  /** @param engine the `DOCKER_HOST` of a real one. */
  async start(engine, size) {
    const { cloud } = this;
    const env = { CLOUDYARD_RATE_LIMIT: '10000000' };
    await cloud.start({ roles: ['api', 'worker'], machine: { socket: engine }, env });
    const user = await cloud.newUser();
    await cloud.setQuota(user, { max_instances: 2 * INSTANCES_EACH });
    const model = await launch(user);
    await cloud.workers[0].kill('SIGTERM');

    await seed(cloud, model, size);
    await cloud.sql(LIMITED);
    this.tenants = await this.#tenants(size);
    const DOCKER_HOST = await this.#standIn(engine, model);
    this.worker = await cloud.spawn('worker', { DOCKER_HOST });
    [this.firstLookMs] = await timed(() => this.#lookedAtAll());
    return this;
  }

  async stop() {
    await this.cloud.stop();
    await this.client?.close();
    this.engine?.close();
  }

  /** Resolves once no work is due. */
  quiet(options) {
    const due = 'SELECT FROM job_executions WHERE due_at <= now() LIMIT 1';
    return eventually(async () => (await this.cloud.sql(due)).length === 0, options);
  }

  async #tenants(size) {
    const rows = await this.cloud.sql(`
      SELECT substr(slug, 8)::integer AS n, array_agg(instances.id) AS ids
      FROM tenants JOIN instances ON tenant_id = tenants.id WHERE slug LIKE 'tenant-%' GROUP BY slug`);
    if (rows.length !== size) throw new Error(`${rows.length} tenants have been made`);
    this.client = new QuickClient(this.cloud.anonymous);
    return rows.map(({ n, ids }) => ({
      ids,
      call: (method, path, body, headers) =>
        this.client.call(method, path, body, { 'X-API-Key': keyOf(n), ...headers }),
    }));
  }

  async #standIn(engine, model) {
    const { cloud } = this;
    const [listed] = await cloud.containers(model.id);
    const [network] = await cloud.networks(model.vpc_id);
    const inspected = await cloud.docker.getContainer(listed.Id).inspect();
    this.engine = new EngineStandIn(new URL(engine).pathname, { listed, inspected, network });
    const labelsOf = ({ Labels }, id) => ({ ...Labels, 'cloudyard.id': id });
    const copies = (table) =>
      cloud.sql(`SELECT * FROM ${table} WHERE tenant_id <> $1`, [model.tenant_id]);

    for (const vpc of await copies('vpcs')) {
      this.engine.addNetwork({
        Id: vpc.network_id,
        Name: `cloudyard-vpc-${vpc.id}`,
        Labels: labelsOf(network, vpc.id),
        IPAM: { Config: [{ Subnet: vpc.cidr_block }] },
      });
    }
    for (const instance of await copies('instances')) {
      this.engine.addContainer({
        Id: instance.container_id,
        name: `cloudyard-instance-${instance.id}`,
        Labels: labelsOf(listed, instance.id),
        network: `cloudyard-vpc-${instance.vpc_id}`,
        address: instance.private_ip,
        phase: 'running',
      });
    }
    return this.engine.listen(cloud.data.file('stand-in.sock'));
  }

  /** A new leader has every resource looked at, which also shows that the copies are sound. */
  async #lookedAtAll() {
    const unseen = `SELECT FROM job_executions WHERE kind = 'instance'
      AND updated_at < (SELECT elected_at FROM leader_term) LIMIT 1`;
    await eventually(() => this.worker.logs.some(({ msg }) => msg === 'leading'));
    await eventually(async () => (await this.cloud.sql(unseen)).length === 0, {
      withinMs: LOOK_AT_ALL_MS,
      everyMs: 1000,
    });
    await this.quiet();
    const unwell = await this.cloud.sql('SELECT status_reason FROM instances WHERE NOT is_ready');
    if (unwell.length + this.engine.creates > 0) {
      throw new Error(
        `The worker did not take the copies as they are: ${unwell[0]?.status_reason}`,
      );
    }
  }
}
