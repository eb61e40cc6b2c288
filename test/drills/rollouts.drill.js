// An app under load, with WebSockets open, goes through the changes of an ordinary week.
import { setTimeout as sleep } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';
import { expect } from 'expect';
import { DNS_SERVER, DnsServer, Pebble } from '../support/acme.js';
import { psql } from '../support/clients.js';
import { connectionOf, newDatabase } from '../support/databases.js';
import { INGRESS_ENV, newDomain, Visitor } from '../support/domains.js';
import { Cloud, eventually, times, WAIT } from '../support/index.js';
import { having, newGroup } from '../support/scaling.js';
import { newBalancer } from '../support/traffic.js';

globalThis.expect = expect;

const HOST = 'shop.example.test';
const WEBSOCKETS = 20;
const GOING_AWAY = 1001;
const PATIENT = { withinMs: 120_000 };
const AT_REST = { status: 'ACTIVE', ready_count: 2, outdated_count: 0, conditions: [] };

/** The app with its libraries, in variables, so that the drill needs no image of its own. */
async function templates() {
  const { outputFiles } = await build({
    entryPoints: ['test/drills/rollouts/shop.cjs'],
    external: ['pg-native', 'bufferutil', 'utf-8-validate'],
    bundle: true,
    minify: true,
    write: false,
    platform: 'node',
    target: 'node18',
  });
  const packed = gzipSync(outputFiles[0].contents).toString('base64');
  const parts = packed.match(/.{1,30000}/g).map((part, at) => `APP${at}=${part}`);
  const unpack = `echo ${parts.map((_, at) => `$APP${at}`).join('')} | base64 -d | gunzip >/tmp/app.cjs`;
  return (version) => ({
    image: 'cloudyard/nodejs',
    env: [...parts, `VERSION=${version}`],
    cmd: ['sh', '-c', `${unpack}; exec node /tmp/app.cjs`],
    release_command: ['sh', '-c', `${unpack}; exec node /tmp/app.cjs migrate`],
  });
}

/** Clients that talk all the time, and connect again when the app has closed their WebSocket. */
function talking(visitor, url) {
  const talk = { messages: 0, reconnects: 0, failures: [], isOn: true };
  async function converse() {
    const socket = await visitor.webSocket(url);
    while (talk.isOn && (await socket.say('hello')) === 'hello') {
      talk.messages++;
      await sleep(200);
    }
    if (!talk.isOn) return socket.close();
    const code = await socket.closed;
    if (code !== GOING_AWAY) throw new Error(`closed with ${code}`);
    talk.reconnects++;
  }
  const clients = times(WEBSOCKETS, async () => {
    while (talk.isOn) await converse().catch(({ message }) => talk.failures.push(message));
  });
  talk.stop = () => ((talk.isOn = false), clients);
  return talk;
}

async function underLoad(visitor, url, step, change) {
  const [load, talk] = [visitor.steadyLoad(url), talking(visitor, url)];
  let seconds;
  try {
    await eventually(() => load.answered > 0 && talk.messages >= WEBSOCKETS);
    const startedMs = performance.now();
    await change();
    seconds = Number(((performance.now() - startedMs) / 1000).toFixed(1));
    await sleep(1000);
  } finally {
    await Promise.all([load.stop(), talk.stop()]);
  }
  const failures = [...load.failures, ...talk.failures];
  if (failures.length > 0) console.error(step, new Set(failures));
  return {
    step,
    seconds,
    requests: load.answered + load.failures.length,
    failed: load.failures.length,
    messages: talk.messages,
    closed_by_app: talk.reconnects,
    cut: talk.failures.length,
  };
}

const [cloud, dns, pebble] = [new Cloud(), new DnsServer(), new Pebble()];
try {
  const env = { ...INGRESS_ENV, ...pebble.env, CLOUDYARD_DNS_SERVERS: DNS_SERVER };
  const options = { roles: ['api', 'worker'], images: ['nodejs', 'postgres17'], env };
  const [templateOf] = await Promise.all([
    templates(),
    dns.start(),
    pebble.start(),
    cloud.start(options),
  ]);
  const user = await cloud.newUser();
  dns.addresses.set(HOST, '127.0.0.1');
  dns.texts.set(`_cloudyard.${HOST}`, `cloudyard-tenant=${user.tenantId}`);
  const db = await newDatabase(user, 'postgres');
  const lb = await newBalancer(user);
  const group = await newGroup(user, {
    ...templateOf('one'),
    desired_count: 2,
    cpu_limit: 1,
    target_port: 3000,
    canary_seconds: 5,
    load_balancer_id: lb.id,
    uses: [{ database: db.id }],
  });
  await group.until(AT_REST, PATIENT);
  const domain = await newDomain(user, HOST, lb);
  const visitor = new Visitor({ ca: pebble.root });
  const serves = async (version) =>
    expect(await times(6, () => visitor.text(domain.url))).toEqual(Array(6).fill(version));

  const steps = {
    'a deploy with a migration': async () => {
      await group.change(templateOf('two'));
      await group.until(AT_REST, PATIENT);
      await serves('two');
    },
    'a rollback': async () => {
      await user.post(`${group.path}/rollback`, undefined, WAIT);
      await group.until(AT_REST, PATIENT);
      await serves('one');
    },
    'a rotated password': async () => {
      const { connection_string: old } = await connectionOf(user, db);
      await user.post(`${db.path}/rotate-credentials`, undefined, WAIT);
      await eventually(() => expect(psql(old, 'SELECT 1')).rejects.toThrow('FATAL'), PATIENT);
    },
    'a renewed certificate': async () => {
      const served = async () => (await visitor.request(domain.url)).certificate.fingerprint256;
      const before = await served();
      await user.post(`/domains/${domain.id}/renew`, undefined, WAIT);
      expect(await served()).not.toBe(before);
    },
  };
  const results = [];
  for (const [step, change] of Object.entries(steps)) {
    results.push(await underLoad(visitor, domain.url, step, change));
  }
  const isFlawless = results.every(({ failed, cut }) => failed + cut === 0);

  const members = await group.members();
  const broken = await underLoad(visitor, domain.url, 'a version that answers 500', async () => {
    await group.change(templateOf('broken'));
    await group.until({ status: 'ACTIVE', conditions: having('RolloutHalted') }, PATIENT);
  });
  expect(await group.members()).toEqual(members);
  await serves('one');
  expect((await group.revisions())[0].last_output).toContain('"missing" does not exist');
  expect(cloud.errorsLogged()).toEqual([]);

  if (process.argv.includes('--json')) console.log(JSON.stringify([...results, broken]));
  else console.table([...results, broken]);
  if (!isFlawless) process.exitCode = 1;
} finally {
  await Promise.all([cloud.stop(), pebble.stop(), dns.stop()]);
}
