import { Cloud, WAIT } from './cloud.js';
import { LAN_ADDRESS, Machine } from './machines.js';
import { eventually } from './wait.js';

const PATIENT = { withinMs: 180_000 };

/** An installation that begins on the first of three machines, each reached in another way. */
export class Fleet {
  cloud = new Cloud();
  machines = [];

  /**
   * @param bare leaves the later machines without images, so that they must be given them.
   * @param env may be a function, which is given the machines once they run.
   */
  async start({ images = [], bare = false, env, ...options } = {}) {
    this.machines = [new Machine('local'), new Machine('b', 'tls'), new Machine('c', 'ssh')];
    const [machine] = this.machines;
    await Machine.equip(bare ? [machine] : this.machines, ['wireguard', ...images]);
    await Promise.all(this.machines.map((it) => it.boot()));
    const settings = typeof env === 'function' ? await env(this.machines) : env;
    const open = { HOST: LAN_ADDRESS, CLOUDYARD_PUBLISH_ADDRESS: '0.0.0.0' };
    await this.cloud.start({
      ...options,
      machine,
      env: { ...open, CLOUDYARD_PUBLIC_HOST: machine.address, ...settings },
    });
    this.operator = this.cloud.operator;
    machine.id = (await this.operator.get('/admin/hosts/local')).id;
    return this;
  }

  /** As docs/operating/hosts.md says. */
  async grow() {
    const [first, ...others] = this.machines;
    await this.operator.patch('/admin/hosts/local', { address: first.address });
    for (const machine of others) {
      machine.id = (await this.operator.post('/admin/hosts', machine.request)).id;
    }
    await this.whole();
  }

  /** Resolves once every host is in, and has a vote. */
  whole() {
    return eventually(async () => {
      const hosts = await this.operator.get('/admin/hosts');
      const amiss = hosts.filter((it) => it.status !== 'ready' || !it.is_manager);
      if (amiss.length > 0) throw new Error(JSON.stringify(amiss));
    }, PATIENT);
  }

  until({ name }, status) {
    return eventually(async () => {
      const host = await this.operator.get(`/admin/hosts/${name}`);
      if (host.status !== status) throw new Error(JSON.stringify(host));
      return host;
    }, PATIENT);
  }

  machineOf({ host_id: id }) {
    return this.machines.find((machine) => machine.id === id);
  }

  schedule({ name }, how) {
    return this.operator.post(`/admin/hosts/${name}/${how}`, undefined, WAIT);
  }

  /** What is made meanwhile goes to that machine. */
  async only(machine, make) {
    const others = this.machines.filter((it) => it !== machine);
    for (const other of others) await this.schedule(other, 'cordon');
    const made = await make();
    for (const other of others) await this.schedule(other, 'uncordon');
    return made;
  }

  async stop() {
    await this.cloud.stop();
    await Promise.all(this.machines.map((it) => it.child && it.kill()));
  }
}

export const on = ({ id }) => ({ placement: { host_id: id } });
