// The ingress with 1000 domains, beside a bare HAProxy with TLS and beside Caddy.
import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { expect } from 'expect';
import { HTTPS_PORT, INGRESS_ENV, newDomain, visitorOf } from '../test/support/domains.js';
import { eventually, times } from '../test/support/index.js';
import { addTarget, launchServer, newBalancer } from '../test/support/traffic.js';
import { bareHaproxy, caddy } from './ingress/baselines.js';
import { benchmark, inTurns, median, rounded, timed } from './measure.js';

globalThis.expect = expect;

const DOMAINS = 1000;
const NEW_DOMAINS = 11;
const ROUNDS = 5;
const ROUND_SECONDS = 3;
const CLIENTS = 32;
const TARGETS = { new_domain_ms: 1000, share_of_bare: 0.8 };
const PROTOCOLS = { 'HTTP/1.1': ['--h1'], 'HTTP/2': [] };
const AT_ONCE = { Prefer: 'wait=0' };

const HOSTS = Array.from({ length: DOMAINS }, (_, n) => `site-${n}.localhost`);
const HOST = HOSTS[DOMAINS / 2];

async function createAll(user, lb, visitor) {
  const waiting = [...HOSTS];
  await times(4, async () => {
    while (waiting.length > 0) await newDomain(user, waiting.pop(), lb, {}, AT_ONCE);
  });
  const patient = { withinMs: 300_000 };
  for (const host of HOSTS) {
    await eventually(() => visitor.text(`https://${host}:${HTTPS_PORT}`), patient);
  }
  await eventually(async () => {
    const domains = await user.get(`/domains?limit=${DOMAINS}`);
    return domains.every(({ observed }) => observed.settled);
  }, patient);
}

/** From the request that adds a host until a client has verified an answer from it. */
const timeToServe = ({ add, visitor, port }) =>
  async function (round) {
    const host = `new-${round}.localhost`;
    const [ms] = await timed(async () => {
      await add(host);
      await eventually(() => visitor.text(`https://${host}:${port}`), { everyMs: 20 });
    });
    return ms;
  };

async function requestsPerSecond(port, flags) {
  const { stdout } = await promisify(execFile)('h2load', [
    ...[...flags, `--clients=${CLIENTS}`, `--duration=${ROUND_SECONDS}`],
    ...[`--connect-to=127.0.0.1:${port}`, `https://${HOST}:${port}/`],
  ]);
  expect(stdout).toMatch(/ 0 failed, 0 errored[^]* 0 3xx, 0 4xx, 0 5xx/);
  return Number(/([\d.]+) req\/s/.exec(stdout)[1]);
}

async function throughputOf(ports) {
  const rows = [];
  for (const [protocol, flags] of Object.entries(PROTOCOLS)) {
    const ways = Object.values(ports).map((port) => () => requestsPerSecond(port, flags));
    const rates = (await inTurns(ROUNDS, ways)).map(median);
    for (const [at, name] of Object.keys(ports).entries()) {
      const share = rounded(rates[at] / rates[0]);
      rows.push({
        what: `${protocol}, ${name}`,
        requests_per_second: Math.round(rates[at]),
        share_of_bare: share,
        ...(name === 'ingress' && { met: share >= TARGETS.share_of_bare }),
      });
    }
  }
  return rows;
}

async function measure(cloud) {
  const user = await cloud.newUser();
  const app = await launchServer(user, 'app');
  const lb = await newBalancer(user);
  await addTarget(user, lb, app);
  const visitor = await visitorOf(cloud);
  const [allMs] = await timed(() => createAll(user, lb, visitor));

  const started = [];
  const kept = async (starting) => started[started.push(await starting) - 1];
  try {
    const bare = await kept(bareHaproxy(cloud, HOST, `${lb.ip}:80`));
    const direct = await kept(bareHaproxy(cloud, HOST, `${app.private_ip}:80`));
    const rival = await kept(caddy(HOSTS, `${lb.ip}:80`));
    const throughput = await throughputOf({
      'bare HAProxy': bare.port,
      ingress: HTTPS_PORT,
      Caddy: rival.port,
      'bare HAProxy, with no balancer': direct.port,
    });

    const add = (host) => newDomain(user, host, lb, {}, AT_ONCE);
    const ways = [{ add, visitor, port: HTTPS_PORT }, rival].map(timeToServe);
    const [own, rivals] = await inTurns(NEW_DOMAINS, ways);
    const spreadOf = (all) => ({
      median_ms: Math.round(median(all)),
      worst_ms: Math.round(Math.max(...all)),
    });
    return [
      { what: `making ${DOMAINS} domains`, worst_ms: Math.round(allMs) },
      { what: 'a new domain', ...spreadOf(own), met: Math.max(...own) < TARGETS.new_domain_ms },
      { what: 'a new domain in Caddy', ...spreadOf(rivals) },
      ...throughput,
    ];
  } finally {
    await Promise.all(started.map((it) => it.stop()));
  }
}

await benchmark(TARGETS, measure, { env: INGRESS_ENV });
