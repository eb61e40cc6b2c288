// Installs and builds, if either is out of date. It runs on a bare clone, so it imports no package.
import { spawnSync } from 'node:child_process';
import { chmodSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const OLDEST_NODE = [20, 19];
const BUILT = 'dist/built';

const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
const filesIn = (folder) => readdirSync(folder, { recursive: true }).map((f) => join(folder, f));

function npm(...args) {
  // To stderr, which leaves stdout to what the user asked for.
  const { status } = spawnSync('npm', [...args, '--loglevel=error'], { stdio: ['ignore', 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

const [major, minor] = process.versions.node.split('.').map(Number);
if (major < OLDEST_NODE[0] || (major === OLDEST_NODE[0] && minor < OLDEST_NODE[1])) {
  console.error(
    `Cloudyard needs Node.js ${OLDEST_NODE.join('.')} or later, not ${process.version}.`,
  );
  process.exit(1);
}
process.chdir(fileURLToPath(new URL('..', import.meta.url)));

const INSTALLED = 'node_modules/.package-lock.json';
const hasTools = changedAt('node_modules/@nestjs/cli') > 0;
// npm passes this after an install of its own, which may have left the tools out on purpose.
if (process.argv.includes('--no-install')) {
  if (!hasTools) process.exit(0);
} else if (changedAt(INSTALLED) < changedAt('package-lock.json') || !hasTools) {
  console.error('Installing dependencies');
  npm('ci', '--include=dev', '--no-audit', '--no-fund');
}

const sources = [INSTALLED, 'tsconfig.json', ...['apps', 'libs', 'migrations'].flatMap(filesIn)];
if (sources.some((path) => changedAt(path) > changedAt(BUILT))) {
  console.error('Building');
  npm('run', '--silent', 'build');
  chmodSync('dist/apps/cli/src/main.js', 0o755);
  writeFileSync(BUILT, '');
}
