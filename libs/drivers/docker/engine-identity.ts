import { EngineLink } from './engine-link.js';

/**
 * Tells one engine from another. Docker's id alone does not: before version 23 it comes from a key in
 * /etc/docker, which cloned machines and engines on one machine share. Any of these parts can also
 * change on the same engine, so a difference is only a reason to look closer.
 */
export async function engineIdentityOf(link: EngineLink): Promise<string> {
  type Info = { ID: string; Name: string; DockerRootDir: string };
  const info = await link.read((docker) => docker.info() as Promise<Info>);
  return `${info.Name}:${info.DockerRootDir} (${info.ID})`;
}

/** @param filters come from `Labels.filter`. */
export async function hasContainers(link: EngineLink, filters: { label: string[] }) {
  const found = await link.read((docker, options) =>
    docker.listContainers({ ...options, all: true, limit: 1, filters }),
  );
  return found.length > 0;
}
