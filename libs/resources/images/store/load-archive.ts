import { tarFile } from '#platform';
import type { TarEntry } from '#platform';
import type { ImageBlob } from './image-blob.entity.js';
import type { ImageBlobs } from './image-blobs.js';

/**
 * The entries of an archive as `docker save` writes it.
 * @param blobs are the image's config, and then its layers.
 * @param skippedLayers is how many of the lowest layers are left out, since the engine has them.
 */
export function loadArchiveOf(
  store: ImageBlobs,
  name: string,
  blobs: ImageBlob[],
  skippedLayers = 0,
): TarEntry[] {
  const fileOf = ({ digest }: ImageBlob) => digest.replace(':', '-');
  const [Config, ...Layers] = blobs.map(fileOf);
  const sent = blobs.filter((_, at) => at === 0 || at > skippedLayers);
  return [
    tarFile('manifest.json', JSON.stringify([{ Config, Layers, RepoTags: [name] }])),
    ...[...new Map(sent.map((it) => [fileOf(it), it]))].map(([file, it]) => ({
      header: { name: file, size: it.blob.sizeBytes },
      body: store.read(it),
    })),
  ];
}
