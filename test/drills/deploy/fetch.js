// What the drill needs from a network, fetched before it enters the sandbox.
import { copyFileSync, existsSync, mkdtempSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';
import { digestOf } from '#dist/apps/cli/src/local/digest.js';
import { ensurePrograms } from '#dist/apps/cli/src/local/index.js';
import { findProgram, run } from '#dist/apps/cli/src/local/programs.js';

const CACHE = resolve('node_modules/.cache/cloudyard');

const [, image, NODE_MAJOR] = /^FROM (node:(\d+)\S*)/.exec(readFileSync('Dockerfile', 'utf8'));
export const NODE_IMAGE = image;
export const NODE_FOLDER = join(CACHE, `node-${NODE_MAJOR}`);
export const COMPOSE = join(CACHE, 'compose/bin/docker-compose');
export const NPM_CACHE = join(CACHE, `npm-${digestOf(readFileSync('package-lock.json', 'utf8'))}`);

export async function fetchAhead() {
  await ensurePrograms({ prometheus: 'prometheus' });
  await fromCondaForge('docker-compose=2', COMPOSE);
  await fromCondaForge(`nodejs=${NODE_MAJOR}`, join(NODE_FOLDER, 'bin/node'));
  if (!existsSync(NPM_CACHE)) await fillNpmCache();
}

async function fromCondaForge(name, program) {
  if (existsSync(program)) return;
  if (!findProgram('micromamba')) throw new Error(`This needs micromamba, to fetch ${name}.`);
  const prefix = resolve(program, '../..');
  await run(['micromamba', 'create', '-qy', '-p', prefix, '-c', 'conda-forge', name]);
}

/** By the npm that will read it, so that it holds each answer that this one asks for. */
async function fillNpmCache() {
  const cwd = mkdtempSync(join(CACHE, 'install-'));
  try {
    for (const file of ['package.json', 'package-lock.json']) copyFileSync(file, join(cwd, file));
    const env = { PATH: join(NODE_FOLDER, 'bin') + delimiter + process.env.PATH };
    const options = ['--ignore-scripts', '--no-audit', `--prefix=${cwd}`, `--cache=${cwd}/cache`];
    await run(['npm', 'ci', ...options], { cwd, env });
    renameSync(join(cwd, 'cache'), NPM_CACHE);
  } finally {
    rmSync(cwd, { recursive: true });
  }
}
