import { eventually } from '../../support/wait.js';
import { queryOnce } from './clients.js';

export const PATRONI_IMAGE = 'baselines/patroni';
const SUBNET = '198.18.0';
const NODES = [11, 12, 13].map((last) => `${SUBNET}.${last}`);
const ETCD = `${SUBNET}.10`;
const PATIENTLY = { withinMs: 180_000, everyMs: 500 };

/** The second has the least values that Patroni's documentation allows. */
export const PATRONI_SETTINGS = {
  defaults: {},
  fastest: { ttl: 20, loop_wait: 1, retry_timeout: 3, primary_start_timeout: 0 },
};

const configOf = (address, dcs) => ({
  scope: 'drill',
  name: `node${address.split('.').at(-1)}`,
  restapi: { listen: '0.0.0.0:8008', connect_address: `${address}:8008` },
  etcd3: { hosts: `${ETCD}:2379` },
  bootstrap: {
    dcs: { ...dcs, postgresql: { use_pg_rewind: true } },
    initdb: ['data-checksums'],
    pg_hba: ['host all all all scram-sha-256', 'host replication all all scram-sha-256'],
  },
  postgresql: {
    listen: '0.0.0.0:5432',
    connect_address: `${address}:5432`,
    data_dir: '/data/pg',
    bin_dir: '/usr/lib/postgresql/15/bin',
    parameters: { unix_socket_directories: '/tmp' },
    authentication: {
      superuser: { username: 'postgres', password: 'drill' },
      replication: { username: 'replicator', password: 'drill' },
    },
  },
});

/** Three nodes and an etcd. The client tries each node in turn, so no proxy's checks slow it. */
export class PatroniCluster {
  ways = NODES.map((address) => ({ url: `postgres://postgres:drill@${address}:5432/postgres` }));

  async start({ docker }, settings) {
    Object.assign(this, { docker, settings });
    const IPAM = { Config: [{ Subnet: `${SUBNET}.0/24` }] };
    this.network = await docker.createNetwork({ Name: 'patroni', IPAM });
    const urls = `http://${ETCD}:2379`;
    const flags = [`--listen-client-urls=${urls}`, `--advertise-client-urls=${urls}`];
    this.etcd = await this.#run(ETCD, ['etcd', '--data-dir=/data/etcd', ...flags]);
    this.nodes = [];
    for (const address of NODES) this.nodes.push(await this.#runNode(address));
    const [{ url }] = await this.servers();
    await queryOnce({ url }, 'CREATE TABLE notes (n int PRIMARY KEY)');
    return this;
  }

  servers() {
    return eventually(async () => {
      const sql =
        "SELECT count(*)::int AS followers FROM pg_stat_replication WHERE state = 'streaming'";
      const answers = await Promise.all(this.ways.map((way) => queryOnce(way, sql)));
      const servers = answers
        .map(([{ followers }], n) => ({
          followers,
          id: this.nodes[n].id,
          port: 5432,
          ...this.ways[n],
        }))
        .sort((one, other) => other.followers - one.followers);
      return servers[0].followers === 2 && servers;
    }, PATIENTLY);
  }

  /** Patroni does not replace a node, so the drill does. */
  async heal({ id }) {
    const at = this.nodes.findIndex((node) => node.id === id);
    await this.nodes[at].remove({ force: true });
    this.nodes[at] = await this.#runNode(NODES[at]);
  }

  async stop() {
    for (const container of [...this.nodes, this.etcd]) await container.remove({ force: true });
    await this.network.remove();
  }

  #runNode(address) {
    const config = JSON.stringify(configOf(address, this.settings));
    return this.#run(address, ['patroni'], [`PATRONI_CONFIGURATION=${config}`]);
  }

  async #run(IPv4Address, Cmd, Env) {
    const container = await this.docker.createContainer({
      Image: `cloudyard/${PATRONI_IMAGE}`,
      Cmd,
      Env,
      User: '999:999',
      HostConfig: { NetworkMode: 'patroni', Init: true },
      NetworkingConfig: { EndpointsConfig: { patroni: { IPAMConfig: { IPv4Address } } } },
    });
    await container.start();
    return container;
  }
}
