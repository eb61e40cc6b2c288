import { resolve } from 'node:path';
import { connectDocker } from '#drivers';
import { messageOf } from '#platform';
import { adviceForEngine, canStartEngine, ownHostAt, runningEngine } from '../local/engine.js';
import { ownSetting } from '../local/own-settings.js';
import { isRoot } from '../local/programs.js';
import { systemImagesIn } from '../local/system-images.js';
import { findingsOf } from './finding.js';
import type { Finding } from './finding.js';

const docker = findingsOf('docker');
const images = findingsOf('images');

interface Info {
  ServerVersion: string;
  IPv4Forwarding: boolean;
  MemoryLimit: boolean;
  SecurityOptions?: string[];
}

function findingsIn(
  { ServerVersion, IPv4Forwarding, MemoryLimit, SecurityOptions = [] }: Info,
  host: string,
) {
  const [major = 0, minor = 0] = ServerVersion.split('.').map((it) => parseInt(it));
  const faults = [
    major * 100 + minor < 2010 &&
      docker.fault(`Docker ${ServerVersion} is too old.`, 'Install Docker 20.10 or later.'),
    SecurityOptions.includes('name=rootless') &&
      docker.fault(
        "A rootless engine cannot keep the host's firewall.",
        'Set DOCKER_HOST to an engine that runs as root.',
      ),
    !IPv4Forwarding &&
      docker.fault('The host forwards no packets.', 'sudo sysctl -w net.ipv4.ip_forward=1'),
    !MemoryLimit &&
      docker.fault('The kernel enforces no memory limits.', 'Boot it with cgroup_enable=memory.'),
  ].filter((it) => it !== false);
  return faults.length > 0 ? faults : [docker.ok(`Docker ${ServerVersion} answers at ${host}.`)];
}

async function checkImages(host: string): Promise<Finding> {
  const { current, outdated, missing } = await systemImagesIn(host);
  if (outdated.length > 0) {
    return (outdated.includes('toolbox') ? images.fault : images.note)(
      `These system images are out of date: ${outdated.join(', ')}.`,
      'Run "cloudyard images update", or wait while "cloudyard up" rebuilds them.',
    );
  }
  if (missing.includes('toolbox')) {
    return images.fault(
      'The system image toolbox is missing, and no VPC works without it.',
      'Run "cloudyard images build toolbox", or wait while Cloudyard builds it.',
    );
  }
  if (missing.length === 0) return images.ok(`All ${current.length} system images are up to date.`);
  return images.ok(
    `These system images are up to date: ${current.join(', ')}. ` +
      `These are built when first needed: ${missing.join(', ')}.`,
  );
}

export async function checkDocker(): Promise<Finding[]> {
  const own = isRoot() ? [ownHostAt(resolve(ownSetting('CLOUDYARD_DATA')))] : [];
  const imagesUnknown = images.note(
    'The images cannot be seen without an engine.',
    'Run this again once one answers.',
  );
  try {
    const host = await runningEngine(...own);
    if (!host) {
      const none = 'No Docker engine is running.';
      const finding = canStartEngine()
        ? docker.note(none, '"cloudyard up" starts one.')
        : docker.fault(none, adviceForEngine());
      return [finding, imagesUnknown];
    }
    const info = (await (await connectDocker(host)).info()) as Info;
    return [...findingsIn(info, host), await checkImages(host)];
  } catch (error) {
    const [message = '', remedy = 'Start that engine, or set DOCKER_HOST to one that runs.'] =
      messageOf(error).split('\n');
    return [docker.fault(message, remedy), imagesUnknown];
  }
}
