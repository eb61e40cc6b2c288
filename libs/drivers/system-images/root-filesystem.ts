import { execFile } from 'node:child_process';
import type { ExecFileOptions } from 'node:child_process';
import { existsSync } from 'node:fs';
import { mkdir, mkdtemp, rename, rm } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { codeOf } from '#platform';
import { readScript } from '../docker/scripts.js';
import { urlsOf } from './conda.js';
import { BuildFailed, downloadsFor, inputsDigestOf, PROJECT_FOLDER } from './recipe.js';
import type { Recipe } from './recipe.js';

export const DEBIAN_KEYRING = '/usr/share/keyrings/debian-archive-keyring.gpg';
export const DOWNLOAD_SCRIPT = readScript('system-images/scripts/download.sh');

const CACHE = join(PROJECT_FOLDER, 'node_modules/.cache/cloudyard');
const OWN_ARCHITECTURE = process.arch === 'x64' ? 'amd64' : process.arch;
const LINES_QUOTED = 8;

const INSTALL_TOOLS = 'Run "sudo apt-get install mmdebstrap debian-archive-keyring".';
/** Debian 13's archive is signed with Debian 12's key too, which Ubuntu 22.04 does not have. */
const UPDATE_KEYRING =
  "This machine lacks Debian's current signing key. Install debian-archive-keyring 2023.3 or later.";

export interface FetchOptions {
  /** That of the engine, in Debian's spelling. The default is this machine's. */
  architecture?: string;
  signal?: AbortSignal;
}

export function filesystemPathOf(recipe: Recipe, architecture = OWN_ARCHITECTURE): string {
  const suffix = architecture === OWN_ARCHITECTURE ? '' : `-${architecture}`;
  return join(CACHE, `${basename(recipe.name)}-${inputsDigestOf(recipe)}${suffix}.tar`);
}

/**
 * Unpacks an image's packages into the tar file at `filesystemPathOf`, and adds its downloads. This
 * needs a package mirror, but no Docker engine.
 */
export async function fetchRootFilesystem(recipe: Recipe, options: FetchOptions = {}) {
  const { architecture = OWN_ARCHITECTURE, signal } = options;
  const urls = await urlsOf(downloadsFor(recipe, architecture));
  if (!existsSync(DEBIAN_KEYRING)) {
    throw new BuildFailed(`This machine lacks Debian's signing keys. ${INSTALL_TOOLS}`);
  }
  await mkdir(CACHE, { recursive: true });
  const folder = await mkdtemp(join(CACHE, 'partial-'));
  const tar = join(folder, 'root.tar');
  try {
    const mmdebstrap = [
      'mmdebstrap',
      '--variant=extract',
      '--format=tar',
      `--architectures=${architecture}`,
      `--keyring=${DEBIAN_KEYRING}`,
      `--include=${recipe.packages.join()}`,
    ];
    await run([...mmdebstrap, recipe.release, tar, ...(await debianMirror())], { signal });
    if (urls) {
      const env = { ...process.env, DOWNLOADS: urls };
      await run(['sh', '-ec', DOWNLOAD_SCRIPT], { cwd: folder, env, signal });
      await run(['tar', '--append', '--file', tar, './downloads'], { cwd: folder, signal });
    }
    await rename(tar, filesystemPathOf(recipe, architecture));
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

/** The mirror that this system uses, if it is Debian. Otherwise mmdebstrap has a default. */
export async function debianMirror(): Promise<string[]> {
  const command = ['apt-get', 'indextargets', '--format', '$(REPO_URI)', 'Label: Debian'];
  return (await run(command)).split('\n').filter(Boolean).slice(0, 1);
}

/** The end of a program's output. Tenants can read it, so a mirror's login is left out. */
export const quoteOutput = (output: string): string =>
  output
    .replace(/\/\/[^/\s]*@/g, '//')
    .trim()
    .split('\n')
    .slice(-LINES_QUOTED)
    .join('\n')
    .replace(/^/gm, '  ');

/** Resolves to the program's stdout, once the program has ended. */
function run([program = '', ...args]: string[], options: ExecFileOptions = {}): Promise<string> {
  const settings = { ...options, encoding: 'utf8', maxBuffer: Infinity } as const;
  return new Promise((resolve, reject) => {
    execFile(program, args, settings, (error, stdout, stderr) => {
      if (!error) resolve(stdout);
      else if (codeOf(error) === 'ENOENT') {
        reject(new BuildFailed(`This machine lacks ${program}. ${INSTALL_TOOLS}`));
      } else if (/NO_PUBKEY|Missing key/.test(stderr) && /is not signed/.test(stderr)) {
        reject(new BuildFailed(UPDATE_KEYRING));
      } else {
        const errors = stderr.match(/^E: .*/gm)?.join('\n') ?? stderr;
        reject(new BuildFailed(`${program} failed:\n${quoteOutput(errors)}`));
      }
    });
  });
}
