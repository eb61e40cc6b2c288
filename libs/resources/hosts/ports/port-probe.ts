import { Inject, Injectable, Optional } from '@nestjs/common';
import { codeOf, tryListening, WORKER_SETTINGS } from '#platform';
import type { WorkerSettings } from '#platform';
import { KnownHosts } from '../fleet/known-hosts.js';

/**
 * Lets a request be refused for a port that a program outside Cloudyard uses. Only a process that
 * is also a worker, on the machine of the only engine, can check that. Elsewhere the conflict shows
 * when the container starts.
 */
@Injectable()
export class PortProbe {
  constructor(
    @Optional() @Inject(WORKER_SETTINGS) private readonly worker?: WorkerSettings,
    @Optional() private readonly hosts?: KnownHosts,
  ) {}

  /** @param address defaults to the publish address. */
  async isKnownBusy(port: number, address?: string): Promise<boolean> {
    if (!this.worker || this.worker.DOCKER_HOST.startsWith('tcp:')) return false;
    if (this.hosts?.all.some(({ url, publishAddress }) => url ?? publishAddress)) return false;
    // The engine may have privileges that this process lacks, so no other error proves anything.
    return tryListening(address ?? this.worker.CLOUDYARD_PUBLISH_ADDRESS, port).then(
      () => false,
      (error: unknown) => codeOf(error) === 'EADDRINUSE',
    );
  }
}
