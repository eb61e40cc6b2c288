// Runs the everyday resources on Debian 13 under QEMU, and then reboots that host with no worker.
import { createServer } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'expect';
import { removalRules } from '#dist/libs/drivers/network/firewall-rules.js';
import { query } from '../support/clients.js';
import { addNote, connectionOf, createNotes, notesOf } from '../support/databases.js';
import { Cloud, eventually, TOOLBOX } from '../support/index.js';
import { output } from '../support/storage.js';
import { ask, newGroup } from '../support/traffic.js';
import { Guest, LAN_ADDRESS, PATIENT } from './current-host/guest.js';

globalThis.expect = expect;

const SMALL = { image: TOOLBOX, instance_type: 'basic-1' };
/** A server on the guest's network, which the host's firewall keeps every instance from. */
const FORBIDDEN_PORT = 8000;
/** Serves /data on ports 80 and 81. From its first moment, it also keeps calling the forbidden server. */
const SERVE_AND_CALL = [
  ...['sh', '-c'],
  `curl -sm 1 --rate 1/s '${LAN_ADDRESS}:${FORBIDDEN_PORT}/[1-100000]' >/dev/null &
   mkdir -p /data; httpd -p 81 -h /data; exec httpd -f -p 80 -h /data`,
];

const isJson = process.argv.includes('--json');
const passed = [];
function pass(check) {
  passed.push({ check, atSeconds: Math.round(performance.now() / 1000) });
  if (!isJson) console.log(`${passed.at(-1).atSeconds} s  ${check}`);
}

const guest = new Guest();
const cloud = new Cloud();
let forbiddenCalls = 0;
const forbidden = createServer((_, response) => response.end(`${++forbiddenCalls}`));

/** Resolves to the resource once it is healthy. One that has failed ends the drill at once. */
async function healthy(user, path) {
  const resource = await eventually(async () => {
    const found = await user.get(path);
    const { health, reason, settled } = found.observed;
    if (settled && (health === 'healthy' || found.observed.error)) return found;
    throw new Error(`${path} is ${health}: ${reason}`);
  }, PATIENT);
  expect(resource.observed.error).toBeUndefined();
  return resource;
}

const make = async (user, path, request, readAt = path) =>
  healthy(user, `${readAt}/${(await user.post(path, request)).id}`);

function endpointOf({ endpoints }, containerPort) {
  const { host, port } = endpoints.find((it) => it.container_port === containerPort);
  return `${host}:${port}`;
}

const answers = (endpoint, page) =>
  eventually(async () => expect(await ask(endpoint)).toBe(page), PATIENT);

/** Safe to repeat, since a client that times out does not know whether its commit was made. */
const ensureNote = (connection, n) =>
  query(connection, `INSERT INTO notes VALUES (${n}) ON CONFLICT DO NOTHING`);

/** Whether one container gets a page from an address. It asks Docker alone, and so needs no worker. */
async function reaches(instance, address) {
  const curl = `curl -sm 10 -o /dev/null ${address}; echo $?`;
  return (await guest.run(`docker exec ${instance.container_id} sh -c '${curl}'`)) === '0';
}

async function startCloud() {
  await cloud.start({
    machine: guest,
    roles: ['api'],
    env: {
      HOST: LAN_ADDRESS,
      CLOUDYARD_PUBLISH_ADDRESS: guest.address,
      CLOUDYARD_BOOT_PLUGIN: 'on',
      CLOUDYARD_HOST_TIMEOUT_FACTOR: '10',
    },
  });
  await cloud.spawn('worker');
  await healthy(cloud.operator, '/admin/hosts/local');
  const info = await guest.docker.info();
  const { OperatingSystem: system, ServerVersion: docker, CgroupVersion: cgroups } = info;
  expect([system, cgroups]).toEqual([expect.stringContaining('13'), '2']);
  return { system, docker, cgroups };
}

async function deployWeb(user) {
  await make(user, '/vpcs', { name: 'default' });
  const volume = await make(user, '/volumes', { name: 'pages', size_gb: 1 });
  const group = await newGroup(user, { port_min: 80, cidr: '0.0.0.0/0' });
  const web = await make(user, '/instances', {
    ...SMALL,
    name: 'web',
    cmd: SERVE_AND_CALL,
    ports: '0:80,0:81',
    volumes: [{ volume_id: volume.id, mount_path: '/data' }],
    security_group_ids: [group.id],
  });
  await output(user, web, 'echo kept >/data/index.html');
  expect(await output(user, web, 'stat -fc %T /data')).toBe('xfs');
  await answers(endpointOf(web, 80), 'kept\n');
  expect((await user.get(`/instances/${web.id}/stats`)).memory_usage_bytes).toBeGreaterThan(0);
  expect(web.limits.network_mbps).toBe(1000);
  pass('an instance with a bandwidth limit serves a page from its volume');

  await expect(ask(endpointOf(web, 81))).rejects.toThrow();
  expect(await reaches(web, '127.0.0.1:81')).toBe(true);
  pass('its security group closes its other port');

  const request = { name: 'front', vpc_id: 'default', port: 80, host_port: 0 };
  const { id } = await user.post('/lb', request);
  await user.post(`/lb/${id}/targets`, { instance_id: web.id, port: 80 });
  const balancer = await healthy(user, `/lb/${id}`);
  await answers(balancer.endpoint, 'kept\n');
  pass('a balancer serves that page');
  return { web, balancer };
}

async function deployNeighbours(user, web) {
  const other = await make(user, '/vpcs', { name: 'other' });
  const fields = { ...SMALL, cmd: SERVE_AND_CALL };
  const friend = await make(user, '/instances', { ...fields, name: 'friend' });
  const stranger = await make(user, '/instances', { ...fields, name: 'far', vpc_id: other.id });
  expect(await reaches(friend, web.name)).toBe(true);
  expect(await reaches(stranger, web.private_ip)).toBe(false);
  pass('its own VPC reaches it by name, and a second VPC does not reach it');

  // Docker before 28 loses these rules whenever firewalld reloads.
  await guest.run('iptables --flush DOCKER-ISOLATION-STAGE-1; iptables --policy FORWARD ACCEPT');
  expect(await reaches(stranger, web.private_ip)).toBe(false);
  pass("nor does it without Docker's own isolation");
  return { friend, stranger };
}

async function failOverDatabase(user) {
  const request = { engine: 'postgres', allocated_storage: 1, instance_type: 'basic-1' };
  const primary = await make(user, '/databases', { ...request, name: 'shop', synchronous: true });
  const path = `/databases/${primary.id}`;
  const replica = await make(user, `${path}/replicas`, { name: 'spare' }, '/databases');
  const connection = await connectionOf(user, primary);
  await createNotes(connection);
  await addNote(connection, 1);
  // An asynchronous set fails over only on a fresh reading of its lag, which a slow host seldom has.
  const lossless = 'SELECT FROM replica_sets WHERE is_failover_lossless';
  await eventually(async () => (await cloud.sql(lossless)).length > 0, PATIENT);

  await guest.docker.getContainer(primary.container_id).remove({ force: true });
  await eventually(() => ensureNote(connection, 2), PATIENT);
  expect(await healthy(user, `/databases/${replica.id}`)).toMatchObject({ role: 'PRIMARY' });
  expect(await healthy(user, path)).toMatchObject({ role: 'REPLICA' });
  expect(await notesOf(connection)).toEqual([1, 2]);
  pass('a database fails over, and keeps its address and its rows');
  return connection;
}

/** Counts the answers of a port that must stay closed, until `stop`. */
function watchClosed(endpoint) {
  const watch = { answers: 0, isOn: true };
  const asking = (async () => {
    while (watch.isOn) {
      await ask(endpoint, { timeoutMs: 1000 }).then(
        () => watch.answers++,
        () => sleep(250),
      );
    }
  })();
  watch.stop = async () => {
    watch.isOn = false;
    await asking;
    return watch.answers;
  };
  return watch;
}

async function rebootWithoutWorker({ web, balancer, friend, stranger, connection }) {
  const plugins = () => guest.docker.listPlugins();
  await eventually(async () => expect(await plugins()).toMatchObject([{ Enabled: true }]), PATIENT);
  await cloud.workers[0].kill();
  expect(forbiddenCalls).toBe(0);
  // Without the firewall the calls do arrive, so a count of none means something.
  await guest.run(`nft '${removalRules(`cy${cloud.installation.slice(0, 4)}`)}'`);
  await eventually(() => forbiddenCalls > 0, PATIENT);

  const closedPort = watchClosed(endpointOf(web, 81));
  await guest.reboot({ whenDown: () => (forbiddenCalls = 0) });
  await answers(endpointOf(web, 80), 'kept\n');
  await answers(balancer.endpoint, 'kept\n');
  await eventually(() => ensureNote(connection, 3), PATIENT);
  expect(await notesOf(connection)).toEqual([1, 2, 3]);
  await eventually(() => reaches(friend, web.name), PATIENT);
  pass('after a reboot with no worker, the instances, the balancer and the database are back');

  expect(await reaches(stranger, '127.0.0.1')).toBe(true);
  expect(await reaches(stranger, web.private_ip)).toBe(false);
  expect({ forbiddenCalls, closedPortAnswers: await closedPort.stop() }).toEqual({
    forbiddenCalls: 0,
    closedPortAnswers: 0,
  });
  pass('no instance was unfiltered at any time');
}

try {
  await guest.equip(['postgres']);
  await guest.boot();
  forbidden.listen(FORBIDDEN_PORT, LAN_ADDRESS);
  pass('the guest has booted');
  const host = await startCloud();
  pass(`${host.system} with Docker ${host.docker} is a ready host`);

  const user = await cloud.newUser();
  const { web, balancer } = await deployWeb(user);
  const neighbours = await deployNeighbours(user, web);
  const connection = await failOverDatabase(user);
  await rebootWithoutWorker({ web, balancer, ...neighbours, connection });

  await cloud.spawn('worker');
  for (const kind of ['/instances', '/volumes', '/lb', '/databases']) {
    for (const { id } of await user.get(kind)) await healthy(user, `${kind}/${id}`);
  }
  expect((await cloud.operator.get('/admin/hosts/local')).warnings).toEqual([]);
  pass('a worker then finds everything healthy, and nothing that the host lacks');

  const errors = cloud.errorsLogged();
  console.log(isJson ? JSON.stringify({ host, passed, errors }) : { host, errors });
  if (errors.length > 0) process.exitCode = 1;
} finally {
  forbidden.close();
  await cloud.stop();
  await guest.kill();
}
