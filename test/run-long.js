// Runs one benchmark or drill. Its own arguments follow its name.
import { readdirSync } from 'node:fs';
import { ensurePrograms, fetchFilesystem } from '#dist/apps/cli/src/local/index.js';
import { fetchMongodb } from './support/mongodb-programs.js';
import { isSandboxed, runSandboxed } from './support/sandbox.js';

const FOLDERS = { bench: 'bench', drill: 'test/drills' };
/** The images of what a run is compared with, which only that run needs. */
const BASELINES = { failover: 'baselines/patroni' };
/** The programs that only one run needs, each with its Debian package. */
const PROGRAMS = {
  ingress: { caddy: 'caddy', h2load: 'nghttp2-client' },
  rollouts: { pebble: 'pebble' },
};
/** The drills that need more from a network than the system images. */
const FETCH_AHEAD = ['current-host', 'deploy'];
const LIMIT_MINUTES = 120;

const [kind, ...args] = process.argv.slice(2);
const suffix = `.${kind}.js`;
const names = readdirSync(FOLDERS[kind])
  .filter((file) => file.endsWith(suffix))
  .map((file) => file.slice(0, -suffix.length));
const name = args.find((arg) => !arg.startsWith('-'));

if (!names.includes(name)) {
  console.error(`Usage: npm run ${kind} -- NAME [--json]\nNames: ${names.join(', ')}`);
  process.exit(2);
}
if (PROGRAMS[name]) await ensurePrograms(PROGRAMS[name]);
if (name === 'databases' || name === 'crashes') fetchMongodb();
if (isSandboxed && BASELINES[name]) await fetchFilesystem(BASELINES[name]);
if (isSandboxed && FETCH_AHEAD.includes(name)) {
  await (await import(`./drills/${name}/fetch.js`)).fetchAhead();
}
const own = args.toSpliced(args.indexOf(name), 1);
await runSandboxed([[`${FOLDERS[kind]}/${name}${suffix}`, ...own]], LIMIT_MINUTES);
