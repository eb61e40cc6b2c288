import { TOOLBOX } from './cloud.js';

/** Resolves to what a toolbox container has printed, once it has ended. */
export async function runOnce({ docker }, Cmd, HostConfig) {
  const container = await docker.createContainer({ Image: TOOLBOX, Cmd, HostConfig, Tty: true });
  await container.start();
  await container.wait();
  const output = await container.logs({ stdout: true });
  await container.remove();
  return output.toString();
}

/** Runs commands of nft in the host's network namespace. */
export const nftOnHost = (cloud, commands) =>
  runOnce(cloud, ['nft', commands], { NetworkMode: 'host', CapAdd: ['NET_ADMIN'] });
