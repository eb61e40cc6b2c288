import { createReadStream, createWriteStream, existsSync } from 'node:fs';
import { rename } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { buildableImageNames, connectDocker, failureIn, get, SYSTEM_IMAGE_PREFIX } from '#drivers';
import { BootError, messageOf } from '#platform';
import { DataFolder } from './local/data-folder.js';
import { provideEngine } from './local/engine.js';
import { logProgress } from './local/progress-log.js';
import { ensureImage, systemImageNames, systemImagesIn } from './local/system-images.js';

/** npm runs scripts in the project's folder, and puts the user's own folder in INIT_CWD. */
const fromUser = (file: string) => resolve(process.env.INIT_CWD ?? '.', file);

async function withEngine(work: (dockerHost: string) => Promise<void>): Promise<void> {
  const engine = await provideEngine(DataFolder.open());
  try {
    await work(engine.host);
  } catch (error) {
    throw new BootError(messageOf(error), { cause: error });
  } finally {
    await engine.stop();
  }
}

/** If none is named, resolves to all images that can be built here. */
async function namesOf(asked: string[]): Promise<string[]> {
  const known = systemImageNames();
  const unknown = asked.find((name) => !known.includes(name));
  if (unknown)
    throw new BootError(`There is no image "${unknown}". There are: ${known.join(', ')}.`);
  if (asked.length > 0) return asked;
  const buildable = await buildableImageNames();
  for (const name of known.filter((it) => !buildable.includes(it))) {
    logProgress(`Leaving out ${name}, which needs micromamba or CONDA_CHANNEL_ALIAS`);
  }
  return buildable;
}

export async function buildImages(asked: string[], { force }: { force?: boolean }): Promise<void> {
  const names = await namesOf(asked);
  await withEngine(async (host) => {
    for (const name of names) {
      await ensureImage(host, name, { force });
      logProgress(`${SYSTEM_IMAGE_PREFIX}${name} is ready`);
    }
  });
}

export async function updateImages(): Promise<void> {
  await withEngine(async (host) => {
    for (const name of (await systemImagesIn(host)).outdated) await ensureImage(host, name);
    logProgress('No system image in the engine is out of date');
  });
}

export async function saveImages(file: string, asked: string[]): Promise<void> {
  const target = fromUser(file);
  if (!existsSync(dirname(target))) throw new BootError(`There is no folder ${dirname(target)}.`);
  const names = await namesOf(asked);
  await withEngine(async (host) => {
    for (const name of names) await ensureImage(host, name);
    const options = { names: names.map((name) => SYSTEM_IMAGE_PREFIX + name) };
    const tar = await get(await connectDocker(host), '/images/get', { options, isStream: true });
    await pipeline(tar as NodeJS.ReadableStream, createWriteStream(`${target}.partial`));
    await rename(`${target}.partial`, target);
    logProgress(`Saved ${names.join(', ')} to ${target}`);
  });
}

export async function loadImages(file: string): Promise<void> {
  const source = fromUser(file);
  if (!existsSync(source)) throw new BootError(`There is no file ${source}.`);
  await withEngine(async (host) => {
    const docker = await connectDocker(host);
    const failure = await failureIn(await docker.loadImage(createReadStream(source)));
    if (failure) throw new Error(`${source} could not be loaded: ${failure}`);
    logProgress(`Loaded the images of ${source}`);
  });
}
