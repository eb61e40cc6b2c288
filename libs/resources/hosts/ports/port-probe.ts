import { Inject, Injectable, Optional } from '@nestjs/common';
import { codeOf, tryListening, WORKER_SETTINGS } from '#platform';
import type { WorkerSettings } from '#platform';
import { KnownHosts } from '../fleet/known-hosts.js';

/**
 * Lets a request be refused for a port that a program outside Cloudyard holds. Only a process that
 * is also a worker, beside the only engine, can tell. Anywhere else, the worker's start finds it out.
 */
@Injectable()
export class PortProbe {
  constructor(
    @Optional() @Inject(WORKER_SETTINGS) private readonly worker?: WorkerSettings,
    @Optional() private readonly hosts?: KnownHosts,
  ) {}

  /** @param address is the publish address unless given. */
  async isKnownBusy(port: number, address?: string): Promise<boolean> {
    if (!this.worker || this.worker.DOCKER_HOST.startsWith('tcp:')) return false;
    if (this.hosts?.all.some(({ url, publishAddress }) => url ?? publishAddress)) return false;
    // The engine may be allowed what this process is not, so no other failure is a verdict.
    return tryListening(address ?? this.worker.CLOUDYARD_PUBLISH_ADDRESS, port).then(
      () => false,
      (error: unknown) => codeOf(error) === 'EADDRINUSE',
    );
  }
}
