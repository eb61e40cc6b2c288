import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { HelperContainers } from '#dist/libs/drivers/docker/helper-containers.js';
import {
  Containers,
  Disks,
  DockerVolumes,
  Engine,
  EngineLink,
  Images,
  CommittedImages,
  Labels,
  Logs,
} from '#drivers';
import { onHost } from '#platform';

/** The loop devices whose file is a volume's. They are the machine's, whatever the namespace. */
export function loopDevicesOf(id) {
  const devices = existsSync('/sys/block') ? readdirSync('/sys/block') : [];
  return devices.filter((device) => {
    try {
      return readFileSync(`/sys/block/${device}/loop/backing_file`, 'utf8').includes(id);
    } catch (error) {
      if (['ENOENT', 'ENODEV'].includes(error.code)) return false;
      throw error;
    }
  });
}

/** Unmounts and removes an installation's volumes and images, once it has no container. */
export async function removeStorage(dockerHost, installationId) {
  const link = new EngineLink('test', { url: dockerHost });
  const engine = new Engine({ linkTo: () => link, isLost: () => false });
  const labels = new Labels({ id: installationId });
  const images = new Images(engine);
  const volumes = new DockerVolumes(engine, labels);
  const helpers = new HelperContainers(
    engine,
    new Containers(engine, labels, images, { call: () => [] }),
    images,
    new Logs(engine),
  );
  const disks = new Disks(engine, volumes, helpers);
  await onHost('test', async () => {
    for (const { id } of await volumes.listOwners()) await disks.remove(id);
    await new CommittedImages(engine, labels, volumes).discard(undefined, null);
  });
}
