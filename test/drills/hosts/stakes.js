// Finds out, without asking `risks`, what the loss of a host has really stopped and lost.
import { psql } from '../../support/clients.js';
import { newDatabase, notesOf } from '../../support/databases.js';
import { on } from '../../support/fleet.js';
import { eventually, launch, WAIT } from '../../support/index.js';
import { newGroup } from '../../support/scaling.js';
import { launchOn, newVolume, output, restore, snapshotOf } from '../../support/storage.js';

const SMALL = { instance_type: 'basic-1' };
const PATIENT = { withinMs: 240_000, everyMs: 1000 };
/** How long, after the host is lost and the database is back, anything else has to come back. */
const GRACE_MS = 30_000;

const extentOf = (rows) => ['everything', 'since_backup', undefined][rows];
const verified = async (user, snapshot) =>
  expect(await user.post(`/snapshots/${snapshot.id}/verify`, undefined, WAIT)).toMatchObject({
    verification: { status: 'PASSED' },
  });

/** Each volume and the database get one row before their backup, if they have one, and one after. */
export async function addStakes(fleet, user) {
  const [first] = fleet.machines;
  return fleet.only(first, async () => {
    const saved = await newVolume(user, { name: 'saved' });
    const unsaved = await newVolume(user, { name: 'unsaved' });
    const volumes = [saved, unsaved].map(({ id, name }) => ({
      volume_id: id,
      mount_path: `/${name}`,
    }));
    const holder = await launch(user, { ...SMALL, name: 'holder', volumes });
    const database = await newDatabase(user, 'postgres', { name: 'alone' });
    const write = async (n) => {
      await output(user, holder, `echo ${n} | tee -a /saved/rows /unsaved/rows`);
      const sql = `CREATE TABLE IF NOT EXISTS notes (n int); INSERT INTO notes VALUES (${n})`;
      await psql(database.connection.connection_string, sql);
    };
    await write(1);
    await verified(user, await snapshotOf(user, saved));
    await verified(user, await user.post(`${database.path}/snapshots`, undefined, WAIT));
    await write(2);
    const groups = [
      await newGroup(user, { ...SMALL, name: 'single', desired_count: 1 }),
      await newGroup(user, { ...SMALL, name: 'pinned', desired_count: 1, ...on(first) }),
    ];
    return { holder, volumes: [saved, unsaved], database, groups };
  });
}

/** What `risks` says of a host, by name. What is degraded still serves. */
export async function predictionFor(user, { id }) {
  const { stops, losses } = (await user.get('/risks')).hosts.find((it) => it.host_id === id);
  const stopped = stops.filter(({ effect }) => effect !== 'degraded');
  return {
    stopped: Object.fromEntries(stopped.map(({ name, effect }) => [name, effect])),
    lost: Object.fromEntries(losses.map(({ name, lost }) => [name, lost])),
  };
}

/** Calls every resource of the tenant from an instance that survives. */
export class Observer {
  /** @param others are checks of resources by name, for those that the drill calls itself. */
  constructor(user, from, { instances, groups, balancer, stakes, others }) {
    Object.assign(this, { user, from, instances, groups, balancer, stakes, others });
  }

  async beforeFault() {
    await eventually(async () => expect(await this.#silent()).toEqual([]), PATIENT);
  }

  async afterFault() {
    this.silentAtFirst = await this.#silent();
  }

  /** Call this while the host is still lost. */
  async outcome() {
    let silent;
    const untilMs = performance.now() + GRACE_MS;
    do silent = await this.#silent();
    while (performance.now() < untilMs);
    const stopped = Object.fromEntries([
      ...this.silentAtFirst.map((name) => [name, 'interrupted']),
      ...silent.map((name) => [name, 'down']),
    ]);
    const extents = [
      ...(await Promise.all(this.instances.map((it) => this.#lossOfFiles(it)))),
      ...(await Promise.all(this.stakes.volumes.map((it) => this.#lossOfVolume(it)))),
      await this.#lossOfDatabase(silent),
    ];
    return { stopped, lost: Object.fromEntries(extents.filter(([, extent]) => extent)) };
  }

  /** The names of what does not answer. */
  async #silent() {
    const page = (address) => `curl -sfm 1 ${address}`;
    const { database } = this.stakes;
    const { hostname, port } = new URL(database.connection.private_connection_string);
    const calls = [
      ...this.instances.map((it) => [it.name, page(it.private_ip)]),
      ...[1, 2, 3].map(() => [this.balancer.name, page(this.balancer.ip)]),
      [database.name, `nc -zw 1 ${hostname} ${port}`],
    ];
    for (const group of this.groups) {
      calls.push([group.name, 'false']);
      for (const { instance_id: id } of await group.members()) {
        const { body } = await this.user.try.get(`/instances/${id}`);
        if (body.data) calls.push([group.name, page(body.data.private_ip)]);
      }
    }
    const script = calls.map(([name, call]) => `(${call} >/dev/null 2>&1 && echo ${name}) &`);
    const answered = (await output(this.user, this.from, `${script.join(' ')} wait`)).split('\n');
    const names = [...new Set(calls.map(([name]) => name))];
    const others = Object.keys(this.others).filter((name) => !this.others[name]());
    return [...names.filter((name) => !answered.includes(name)), ...others];
  }

  async #read(instance, script) {
    const { ok, body } = await this.user.try.post(`/instances/${instance.id}/exec`, {
      cmd: ['sh', '-c', script],
    });
    return ok && body.data.exit_code === 0 ? body.data.stdout : undefined;
  }

  async #lossOfFiles(instance) {
    return [instance.name, (await this.#read(instance, 'ls /')) ? undefined : 'everything'];
  }

  async #newestSnapshot(isOfIt) {
    return (await this.user.get('/snapshots')).findLast(isOfIt);
  }

  async #lossOfVolume({ id, name }) {
    const { user } = this;
    let rows = await this.#read(this.stakes.holder, `wc -l </${name}/rows`);
    const snapshot = !rows && (await this.#newestSnapshot((it) => it.volume_id === id));
    if (snapshot) {
      const copy = await restore(user, snapshot);
      const reader = await launchOn(user, copy, SMALL);
      rows = await output(user, reader, 'wc -l </data/rows');
      await user.delete(`/instances/${reader.id}`, undefined, WAIT);
      await user.delete(`/volumes/${copy.id}`, undefined, WAIT);
    }
    return [name, extentOf(Number(rows ?? 0))];
  }

  async #lossOfDatabase(silent) {
    const { user } = this;
    const { id, name, path } = this.stakes.database;
    if (!silent.includes(name)) {
      return [name, extentOf((await notesOf(await user.get(`${path}/connection`))).length)];
    }
    const snapshot = await this.#newestSnapshot((it) => it.database_id === id);
    const copy = await user.post(
      '/databases/restore',
      { name: 'copy', snapshot_id: snapshot.id },
      WAIT,
    );
    const rows = await eventually(
      async () => notesOf(await user.get(`/databases/${copy.id}/connection`)),
      PATIENT,
    );
    await user.delete(`/databases/${copy.id}`, undefined, WAIT);
    return [name, extentOf(rows.length)];
  }
}
