import pg from 'pg';
import { createNotes, newDatabase, newReplica, remove } from '../../support/databases.js';
import { eventually } from '../../support/wait.js';

const PATIENTLY = { withinMs: 120_000, everyMs: 250 };

/** A primary and two replicas, behind their one connection string, which takes only TLS. */
export class CloudyardCluster {
  async start(cloud, engine, synchronous) {
    Object.assign(this, { cloud, engine, user: await cloud.newUser() });
    const first = await newDatabase(this.user, engine, { synchronous, require_tls: true });
    await createNotes(first.connection);
    this.stores = [first, await newReplica(this.user, first), await newReplica(this.user, first)];
    this.ways = [{ url: first.connection.connection_string, ca: first.connection.ca_certificate }];
    return this;
  }

  /** Resolves once all is well, to its servers, the primary first. */
  servers() {
    return eventually(async () => {
      const stores = await this.#stores();
      expect(stores.map((it) => it.status + it.status_reason)).toEqual(Array(3).fill('RUNNING'));
      const port = this.engine === 'mysql' ? 3306 : 5432;
      return stores.map(({ container_id: id }) => ({ id, port, ...this.ways[0] }));
    }, PATIENTLY);
  }

  /** Kills the worker that holds the set's lease, as soon as its row is as `condition` says. */
  async killWorkerWhen(condition) {
    const control = new pg.Client(this.cloud.postgres.url);
    await control.connect();
    const holder = `SELECT lease_owner FROM replica_sets
      JOIN job_executions ON resource_id = replica_sets.id AND job_executions.kind = 'replica-set'
      WHERE lease_owner IS NOT NULL AND ${condition}`;
    const find = async () => (await control.query(holder)).rows[0]?.lease_owner ?? false;
    const owner = await eventually(find, { everyMs: 2 })
      .catch(async (cause) => {
        const events = await this.user.get('/events?limit=5');
        throw new Error(`The failover never got that far: ${JSON.stringify(events)}`, { cause });
      })
      .finally(() => control.end());
    await this.cloud.workers.find(({ pid }) => owner.endsWith(`:${pid}`)).kill();
  }

  /** Nothing is left to mend: the old primary's container is replaced. */
  async heal() {
    if (this.cloud.workers.length < 2) await this.cloud.spawn('worker');
  }

  async stop() {
    const [primary, ...replicas] = await this.#stores();
    await remove(
      this.user,
      ...[...replicas, primary].map(({ id }) => ({ path: `/databases/${id}` })),
    );
  }

  async #stores() {
    const stores = await this.user.get('/databases');
    return stores.sort((one, other) => one.role.localeCompare(other.role));
  }
}
