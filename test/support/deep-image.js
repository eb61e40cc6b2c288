import { createHash } from 'node:crypto';
import { buffer } from 'node:stream/consumers';
import { pack } from 'tar-stream';
import { failureIn } from '#drivers';
import { TOOLBOX } from './cloud.js';

function tarOf(files) {
  const tar = pack();
  for (const [name, bytes] of files) tar.entry({ name }, bytes);
  tar.finalize();
  return buffer(tar);
}

/** Loads the toolbox under another name, with a file `/layer-N` in each of many more layers. */
export async function deepImage({ docker }, name, { layers, ...config }) {
  const { Config, Architecture } = await docker.getImage(TOOLBOX).inspect();
  const base = await docker.createContainer({
    Image: TOOLBOX,
    HostConfig: { NetworkMode: 'none' },
  });
  const tars = [await buffer(await base.export())];
  await base.remove();
  for (let n = 0; n < layers; n++) tars.push(await tarOf([[`layer-${n}`, `${n}`]]));

  const diff_ids = tars.map((tar) => `sha256:${createHash('sha256').update(tar).digest('hex')}`);
  const image = {
    os: 'linux',
    architecture: Architecture,
    rootfs: { type: 'layers', diff_ids },
    config: { ...Config, ...config },
  };
  const files = tars.map((tar, n) => [`${n}.tar`, tar]);
  const Layers = files.map(([file]) => file);
  files.push(['image.json', JSON.stringify(image)]);
  files.push([
    'manifest.json',
    JSON.stringify([{ Config: 'image.json', RepoTags: [`${name}:1`], Layers }]),
  ]);
  expect(await failureIn(await docker.loadImage(await tarOf(files)))).toBeUndefined();
  return `${name}:1`;
}
