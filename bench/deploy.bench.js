// `cloudyard deploy` of the README's application until curl has a verified answer over HTTPS, against
// `docker build` and `docker run` of the same folder until curl has an answer.
import { randomUUID } from 'node:crypto';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Terminal } from '../test/support/command.js';
import { HTTPS_PORT, INGRESS_ENV } from '../test/support/domains.js';
import { scratch, timeUntil } from '../test/support/index.js';
import { benchmark, inTurns, median, timed } from './measure.js';

const TARGET_EXTRA_MS = 6000;
const ROUNDS = 5;
const BARE_PORT = 13_000;

const folder = scratch().path;
cpSync('examples/guestbook', folder, { recursive: true });
const SOURCE = readFileSync(join(folder, 'server.js'), 'utf8');

/** Gives the page a new title, and returns it. */
function changeSource() {
  const title = randomUUID();
  writeFileSync(join(folder, 'server.js'), SOURCE.replace("'Guestbook'", `'${title}'`));
  return title;
}

async function bare(terminal, isFirst) {
  const docker = async (...args) => {
    const { code, stdout, stderr } = await terminal.spawn('docker', args);
    if (code !== 0) throw new Error(stderr);
    return stdout.trim();
  };
  const title = changeSource();
  const [ms, id] = await timed(async () => {
    await docker('build', `--no-cache=${isFirst}`, '--network=none', '--tag=bare', folder);
    const started = await docker(
      'run',
      '--detach',
      '--network=bare',
      `--publish=${BARE_PORT}:3000`,
      'bare',
    );
    const curl = () => terminal.spawn('curl', [`http://127.0.0.1:${BARE_PORT}`]);
    while (!(await curl()).stdout.includes(title)) await sleep(20);
    return started;
  });
  await docker('rm', '--force', id);
  return ms;
}

async function deployed(cloud, user, name) {
  const terminal = new Terminal(user);
  const ca = terminal.file('ca.pem', await cloud.anonymous.get('/ca.pem'));
  const resolve = `${name}.localhost:${HTTPS_PORT}:127.0.0.1`;
  const title = changeSource();
  const [ms] = await timed(async () => {
    const url = (await terminal.run(`deploy --name ${name}`, folder)).trim();
    const { stdout, stderr } = await terminal.spawn('curl', [
      '-sS',
      '--cacert',
      ca,
      '--resolve',
      resolve,
      url,
    ]);
    if (!stdout.includes(title))
      throw new Error(`The answer is not the new version's: ${stdout}${stderr}`);
  });
  return ms;
}

function rowOf(deploy, [bareMs, ownMs]) {
  const [docker, cloudyard] = [bareMs, ownMs].map((all) => Math.round(median(all)));
  const extra = cloudyard - docker;
  return {
    deploy,
    docker_ms: docker,
    cloudyard_ms: cloudyard,
    extra_ms: extra,
    met: extra <= TARGET_EXTRA_MS,
  };
}

async function measure(cloud) {
  const isUnpacked = async () =>
    (await cloud.sql('SELECT FROM build_bases WHERE is_unpacked')).length > 0;
  await timeUntil(isUnpacked, { withinMs: 300_000 });
  await cloud.docker.createNetwork({
    Name: 'bare',
    IPAM: { Config: [{ Subnet: '172.30.77.0/24' }] },
  });
  const terminal = new Terminal(cloud.operator, {
    DOCKER_HOST: cloud.env.DOCKER_HOST,
    DOCKER_BUILDKIT: '0',
  });

  // The installation's first deploy also starts the ingress.
  const user = await cloud.newUser();
  const veryFirst = [[await bare(terminal, true)], [await deployed(cloud, user, 'book')]];
  const changed = await inTurns(ROUNDS, [
    () => bare(terminal, false),
    () => deployed(cloud, user, 'book'),
  ]);
  const first = await inTurns(ROUNDS, [
    () => bare(terminal, true),
    async () => deployed(cloud, await cloud.newUser(), `book-${randomUUID().slice(0, 8)}`),
  ]);
  return [
    rowOf("the installation's first", veryFirst),
    rowOf("a new tenant's first", first),
    rowOf('one file changed', changed),
  ];
}

await benchmark({ target_extra_ms: TARGET_EXTRA_MS }, measure, {
  images: ['builder', 'nodejs-npm'],
  env: { ...INGRESS_ENV, CLOUDYARD_BUILD_BASES: undefined },
});
