// Three hosts. One is killed, and another cut off, under traffic and synchronous writes. Each
// time, what `risks` has predicted is compared with what is then stopped and lost.
import { setTimeout as sleep } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import { expect } from 'expect';
import { psql } from '../support/clients.js';
import { newDatabase, newReplica, notesOf } from '../support/databases.js';
import { Fleet, on } from '../support/fleet.js';
import { eventually, launch, times, WAIT } from '../support/index.js';
import { newGroup } from '../support/scaling.js';
import { newBalancer, reachedFrom } from '../support/traffic.js';
import { application, visitor, witness } from './hosts/insiders.js';
import { addStakes, Observer, predictionFor } from './hosts/stakes.js';

globalThis.expect = expect;

const PATIENT = { withinMs: 240_000, everyMs: 250 };
const SMALL = { instance_type: 'basic-1' };
const FAULTS = {
  killed: { strike: (machine) => machine.kill(), mend: (machine) => machine.boot() },
  'cut off': { strike: (machine) => machine.cut(), mend: (machine) => machine.reconnect() },
};

const isJson = process.argv.includes('--json');
const say = (line) => isJson || console.log(`${Math.round(performance.now() / 1000)} s  ${line}`);
const fleet = new Fleet();
const { cloud } = fleet;

/** Resolves to an instance on each machine, once they have been seen to reach only each other. */
async function showVpcs(user) {
  const { machines } = fleet;
  const other = await user.post('/vpcs', { name: 'other' });
  const stranger = await launch(user, { ...SMALL, vpc_id: other.id, ...on(machines[1]) });
  const locals = await times(3, (n) =>
    launch(user, { ...SMALL, name: `on-${n}`, ...on(machines[n]) }),
  );
  expect(locals.map((it) => fleet.machineOf(it))).toEqual(machines);

  const names = Object.fromEntries(locals.map(({ name }) => [name, `${name}:80`]));
  const addresses = Object.fromEntries(locals.map((it) => [it.private_ip, `${it.private_ip}:80`]));
  const strange = { byName: `${stranger.name}:80`, byAddress: `${stranger.private_ip}:80` };
  for (const local of locals) {
    const reached = () => reachedFrom(user, local, { ...names, ...strange });
    await eventually(async () => expect(await reached()).toEqual(Object.keys(names)));
  }
  expect(await reachedFrom(user, stranger, { ...names, ...addresses, ...strange })).toEqual([
    'byAddress',
    'byName',
  ]);
  say('instances on three hosts reach each other by name, and not across VPCs');
  await user.delete(`/instances/${stranger.id}`, undefined, WAIT);
  return locals;
}

/** The balancer, the primary and its front all begin on the first host, which also leads the Swarm. */
async function deploy(user) {
  const [lb, primary] = await fleet.only(fleet.machines[0], () =>
    Promise.all([newBalancer(user), newDatabase(user, 'postgres', { synchronous: true })]),
  );
  const servers = [primary, await newReplica(user, primary), await newReplica(user, primary)];
  const group = await newGroup(user, { ...SMALL, desired_count: 3, load_balancer_id: lb.id });
  const url = primary.connection.private_connection_string;
  const tables = 'CREATE TABLE notes (n int PRIMARY KEY); CREATE TABLE probes (n int)';
  await psql(primary.connection.connection_string, tables);

  const read = () => Promise.all(servers.map(({ path }) => user.get(path)));
  const members = async () =>
    Promise.all((await group.members()).map((it) => user.get(`/instances/${it.instance_id}`)));
  const service = { lb, address: lb.ip, url, group, read, members };
  await healthy(service);
  for (const spread of [await read(), await members()]) {
    expect(new Set(spread.map(({ host_id }) => host_id)).size).toBe(3);
  }
  say("a group's members, and a database's servers, are each on three hosts");
  return service;
}

function healthy({ read, group }) {
  return eventually(async () => {
    const states = (await read()).map(({ status, status_reason }) => status + status_reason);
    expect(states).toEqual(['RUNNING', 'RUNNING', 'RUNNING']);
    expect(await group.get()).toMatchObject({ ready_count: 3, status_reason: '' });
  }, PATIENT);
}

/** When it last took a write that was begun, and ended, less when the other first did. */
function overlapsOf(witnesses) {
  const spans = witnesses
    .filter(({ acknowledged }) => acknowledged.length > 0)
    .map(({ acknowledged }) => [acknowledged[0].endedMs, acknowledged.at(-1).startedMs])
    .sort(([one], [other]) => one - other);
  return spans.slice(1).map(([firstMs], at) => spans[at][1] - firstMs);
}

const longestGapMs = ({ acknowledged }) =>
  Math.max(...acknowledged.slice(1).map((it, at) => it.endedMs - acknowledged[at].endedMs));

async function round(user, service, locals, stakes, fault) {
  const servers = await service.read();
  const primary = servers.find(({ role }) => role === 'PRIMARY');
  const victim = fleet.machineOf(primary);
  const local = locals.find((it) => fleet.machineOf(it) !== victim);
  const doomed = (await service.members()).filter((it) => fleet.machineOf(it) === victim);
  const writer = application(fleet.machineOf(local), local, service.url);
  const browser = visitor(fleet.machineOf(local), local, service.address);
  const witnesses = servers.map((it) => witness(fleet.machineOf(it), it, service.url));
  const served = (client, sinceMs) =>
    eventually(() => client.acknowledged.some((it) => it.startedMs > sinceMs), PATIENT);
  await Promise.all([writer, browser].map((client) => served(client, 0)));
  await eventually(() => witnesses.some(({ acknowledged }) => acknowledged.length > 5));

  const isWriting = () => writer.acknowledged.at(-1).endedMs > performance.now() - 1500;
  const observer = new Observer(user, local, {
    instances: [...locals, stakes.holder],
    groups: [service.group, ...stakes.groups],
    balancer: service.lb,
    stakes,
    others: { [primary.name]: isWriting },
  });
  await observer.beforeFault();
  for (const group of stakes.groups) await group.until({ ready_count: 1 }, PATIENT);
  const predicted = await predictionFor(user, victim);

  say(`${victim.name} is ${fault}`);
  await FAULTS[fault].strike(victim);
  const struckMs = performance.now();
  const after = (work) => work.then(() => Math.round((performance.now() - struckMs) / 100) / 10);
  const isReplaced = async () => {
    const now = await service.members();
    return now.length === 3 && now.every((it) => it.ready && fleet.machineOf(it) !== victim);
  };
  const [lostSeconds, , replacedSeconds] = await Promise.all([
    after(fleet.until(victim, 'lost')),
    served(writer, struckMs + 2000),
    after(eventually(isReplaced, PATIENT)),
    sleep(2000).then(() => observer.afterFault()),
  ]);
  await served(browser, performance.now());
  const observed = await observer.outcome();

  say(`${victim.name} returns`);
  await FAULTS[fault].mend(victim);
  const letIn = 'SELECT FROM hosts WHERE $1 = ANY(peers)';
  await eventually(async () => (await cloud.sql(letIn, [victim.address])).length > 0, PATIENT);
  const lingering = (await Promise.all(doomed.map(({ id }) => victim.holdings(id)))).flat();
  await fleet.whole();
  await healthy(service);
  for (const { name } of locals) {
    const reached = () => reachedFrom(user, local, { [name]: `${name}:80` });
    await eventually(async () => expect(await reached()).toEqual([name]), PATIENT);
  }
  await sleep(2000);
  await Promise.all([writer, browser, ...witnesses].map((client) => client.stop()));

  const connection = await user.get(`/databases/${servers[0].id}/connection`);
  expect(connection.private_connection_string).toBe(service.url);
  const kept = new Set(await notesOf(connection));
  const overlapsMs = overlapsOf(witnesses);
  const rowsLost = writer.acknowledged.filter(({ row }) => !kept.has(row)).length;
  if (rowsLost > 0) observed.lost[primary.name] = 'last_writes';
  return {
    fault,
    host: victim.name,
    lostSeconds,
    replacedSeconds,
    writesPausedSeconds: Math.round(longestGapMs(writer) / 100) / 10,
    pagesPausedSeconds: Math.round(longestGapMs(browser) / 100) / 10,
    acknowledged: writer.acknowledged.length,
    rowsLost,
    primariesSeen: overlapsMs.length + 1,
    twoPrimaries: overlapsMs.some((ms) => ms > 0),
    membersReplaced: doomed.length,
    leftOnReturn: lingering.length,
    predicted,
    observed,
    isAsPredicted: isDeepStrictEqual(predicted, observed),
  };
}

try {
  await fleet.start({ roles: ['api', 'worker', 'worker'], images: ['postgres17'], bare: true });
  await fleet.grow();
  say('three hosts have joined, by socket, TLS and SSH');
  const user = await cloud.newUser();
  await cloud.setQuota(user, { max_instances: 20, max_vcpus: 40 });
  const locals = await showVpcs(user);
  const service = await deploy(user);
  const stakes = await addStakes(fleet, user);
  const results = [];
  for (const fault of Object.keys(FAULTS))
    results.push(await round(user, service, locals, stakes, fault));

  const errors = cloud.errorsLogged();
  if (isJson) console.log(JSON.stringify({ results, errors }));
  else console.dir({ results, errors }, { depth: null });
  const isPassed = (it) =>
    it.rowsLost + it.leftOnReturn === 0 &&
    it.primariesSeen === 2 &&
    !it.twoPrimaries &&
    it.isAsPredicted;
  if (!results.every(isPassed) || errors.length > 0) process.exitCode = 1;
} finally {
  await fleet.stop();
}
