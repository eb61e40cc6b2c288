// `cloudyard build run` of a small Node.js application, against `docker build` of the same folder.
// Each is then followed by a start of its image. The two take turns, and their medians are compared.
import { randomUUID } from 'node:crypto';
import { writeFolder } from '../test/support/builds.js';
import { Terminal } from '../test/support/command.js';
import { timeUntil, WAIT } from '../test/support/index.js';
import { benchmark, inTurns, median, timed } from './measure.js';

const TARGET_EXTRA_MS = 2500;
const ROUNDS = 5;

const LIBRARY = Array.from({ length: 200 }, (_, n) => [
  `vendor/library/part-${n}.js`,
  `// ${n}\n`.repeat(500),
]);
const APP = {
  Dockerfile: `FROM cloudyard/nodejs-npm
WORKDIR /app
COPY package.json ./
COPY vendor vendor
RUN npm install --offline --install-links --no-audit --no-fund
COPY . .
ENV PORT=3000
EXPOSE 3000
CMD ["node", "server.js"]
`,
  'package.json': JSON.stringify({ dependencies: { library: 'file:vendor/library' } }),
  'vendor/library/package.json': JSON.stringify({ name: 'library', version: '1.0.0' }),
  ...Object.fromEntries(LIBRARY),
};

const folder = writeFolder(APP);
const changeSource = () =>
  writeFolder(
    { 'server.js': `require('http').createServer().listen(3000); // ${randomUUID()}` },
    folder,
  );

async function bare(cloud, isFirst) {
  const terminal = new Terminal(cloud.operator, {
    DOCKER_HOST: cloud.env.DOCKER_HOST,
    DOCKER_BUILDKIT: '0',
  });
  const docker = async (...args) => {
    const { code, stdout, stderr } = await terminal.spawn('docker', args);
    if (code !== 0) throw new Error(stderr);
    return stdout.trim();
  };
  const network = `--network=${(await cloud.operator.get('/vpcs/bare')).network_id}`;
  changeSource();
  const [buildMs] = await timed(() =>
    docker('build', `--no-cache=${isFirst}`, network, '--tag=bare', folder),
  );
  const [startMs, id] = await timed(() => docker('run', '--detach', network, 'bare'));
  await docker('rm', '--force', id);
  return { buildMs, startMs };
}

async function throughCloudyard(user) {
  changeSource();
  const [buildMs, output] = await timed(() => new Terminal(user).run('build run app', folder));
  const request = { name: 'app', image: output.trim() };
  const [startMs, { id, status }] = await timed(() => user.post('/instances', request, WAIT));
  if (status !== 'RUNNING') throw new Error(`The instance is ${status}`);
  await user.delete(`/instances/${id}`, undefined, WAIT);
  return { buildMs, startMs };
}

function rowOf(build, [bareRounds, ownRounds]) {
  const ms = (rounds, of) => Math.round(median(rounds.map(of)));
  const extra = (of) => ms(ownRounds, of) - ms(bareRounds, of);
  const extraWithStartMs = extra(({ buildMs, startMs }) => buildMs + startMs);
  return {
    build,
    docker_ms: ms(bareRounds, ({ buildMs }) => buildMs),
    cloudyard_ms: ms(ownRounds, ({ buildMs }) => buildMs),
    extra_ms: extra(({ buildMs }) => buildMs),
    extra_with_start_ms: extraWithStartMs,
    met: extraWithStartMs <= TARGET_EXTRA_MS,
  };
}

async function measure(cloud) {
  const isUnpacked = async () =>
    (await cloud.sql('SELECT FROM build_bases WHERE is_unpacked')).length > 0;
  const unpackMs = await timeUntil(isUnpacked, { withinMs: 300_000 });
  console.error(`The base was unpacked ${unpackMs} ms after the start.`);
  await cloud.operator.post('/vpcs', { name: 'bare' }, WAIT);
  // A new tenant has no cache and no VPC.
  const first = await inTurns(ROUNDS, [
    () => bare(cloud, true),
    async () => throughCloudyard(await cloud.newUser()),
  ]);
  const user = await cloud.newUser();
  const changed = await inTurns(ROUNDS, [() => bare(cloud, false), () => throughCloudyard(user)]);
  return [rowOf('first', first), rowOf('one file changed', changed)];
}

await benchmark({ target_extra_ms: TARGET_EXTRA_MS }, measure, {
  images: ['builder', 'nodejs-npm'],
  env: { CLOUDYARD_BUILD_BASES: undefined },
});
