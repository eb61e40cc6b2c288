import { eventually, launch, longTest, page, until, WAIT, Cloud } from '../support/index.js';
import { Machine } from '../support/machines.js';

const LOCAL = '/admin/hosts/local';
const PATIENT = { withinMs: 120_000 };

longTest('another engine at DOCKER_HOST is left alone until an operator accepts it', async () => {
  const [own, other] = [new Machine('own'), new Machine('other')];
  await Machine.equip([own, other]);
  await Promise.all([own.boot(), other.boot()]);
  const cloud = new Cloud();
  const restartWorker = async ({ socket }) => {
    await cloud.workers[0].kill();
    await cloud.spawn('worker', { DOCKER_HOST: socket });
  };
  try {
    const env = { CLOUDYARD_PUBLISH_ADDRESS: '0.0.0.0' };
    await cloud.start({ roles: ['api', 'worker'], machine: own, env });
    const [user, operator] = [await cloud.newUser(), cloud.operator];
    const instance = await launch(user, { ports: '0:80' });
    const pageOn = ({ address: host }) => page({ endpoints: [{ ...instance.endpoints[0], host }] });
    await eventually(async () =>
      expect((await own.holdings(instance.host_id)).join()).toContain('relay'),
    );

    await restartWorker(other);
    const refused = { status_reason: expect.stringContaining('host accept-engine local') };
    await until(operator, LOCAL, { status: 'unavailable', ...refused });
    await until(user, `/instances/${instance.id}`, { observed: { reason: refused.status_reason } });
    expect(await other.docker.listContainers({ all: true })).toEqual([]);

    // An upgrade of Docker can give the same engine a new id.
    await cloud.sql(`UPDATE hosts SET engine_identity = 'before the upgrade'`);
    await restartWorker(own);
    await until(operator, LOCAL, { status: 'ready' });
    expect(await pageOn(own)).toContain(instance.name);

    await restartWorker(other);
    await until(operator, LOCAL, { status: 'unavailable' });
    const accepted = await operator.post(`${LOCAL}/accept-engine`, undefined, WAIT);
    expect(accepted).toMatchObject({ status: 'ready' });
    await eventually(async () => expect(await pageOn(other)).toContain(instance.name), PATIENT);
  } finally {
    await cloud.stop();
    await Promise.all([own.kill(), other.kill()]);
  }
});
