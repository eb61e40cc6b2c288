import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { codeOf } from '#platform';
import { BuildFailed, recipeOf, systemImageNames } from './recipe.js';

const NO_ADDRESS =
  'The image takes packages from conda-forge. Install micromamba, or set CONDA_CHANNEL_ALIAS to the URL of a server of conda channels.';

/** Where this machine gets conda's channels from: conda's own variable, or else micromamba's setting. */
async function condaAddress(): Promise<string | undefined> {
  if (process.env.CONDA_CHANNEL_ALIAS) return process.env.CONDA_CHANNEL_ALIAS;
  try {
    const args = ['config', 'list', 'channel_alias', '--all', '--json'];
    const { stdout } = await promisify(execFile)('micromamba', args);
    return (JSON.parse(stdout) as { channel_alias?: string }).channel_alias;
  } catch (error) {
    if (codeOf(error) === 'ENOENT') return undefined;
    throw error;
  }
}

/** The system images, but for those with conda packages if this machine knows no source of them. */
export async function buildableImageNames(): Promise<string[]> {
  const hasConda = Boolean(await condaAddress());
  return systemImageNames().filter((name) => hasConda || recipeOf(name).downloads.size === 0);
}

/** The variable `DOWNLOADS` of download.sh, for a recipe's conda packages. */
export async function urlsOf(downloads: string[]): Promise<string> {
  if (downloads.length === 0) return '';
  const address = await condaAddress();
  if (!address) throw new BuildFailed(NO_ADDRESS);
  return downloads.map((path) => `${address.trim().replace(/\/$/, '')}/${path}`).join(' ');
}
