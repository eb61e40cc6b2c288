import { Inject, Injectable } from '@nestjs/common';
import type { OnApplicationBootstrap } from '@nestjs/common';
import { ApiError, BootError, Database, SETTINGS } from '#platform';
import type { Settings } from '#platform';
import { HostNames } from '../../host-names/host-names.js';
import { HostNamesStore } from '../../host-names/host-names.store.js';
import { Ingresses } from './ingresses.js';

/** Makes the installation's own host name match `CLOUDYARD_API_DOMAIN`, as a worker starts. */
@Injectable()
export class ApiDomain implements OnApplicationBootstrap {
  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly db: Database,
    private readonly hostNames: HostNames,
    private readonly store: HostNamesStore,
    private readonly ingresses: Ingresses,
  ) {}

  async onApplicationBootstrap(): Promise<void> {
    const { CLOUDYARD_API_DOMAIN: wanted } = this.settings;
    const held = (await this.store.ofInstallation()).map(({ host }) => host);
    if (String(held) === (wanted ?? '')) return;
    try {
      await this.db.transaction(async () => {
        if (wanted) await this.hostNames.claim(wanted, null);
        for (const host of held) if (host !== wanted) await this.hostNames.release(host);
        await this.ingresses.requestAll();
      });
    } catch (error) {
      if (!(error instanceof ApiError)) throw error;
      throw new BootError(`CLOUDYARD_API_DOMAIN cannot be served. ${error.message}`);
    }
  }
}
