import { lookup } from 'node:dns/promises';
import { existsSync } from 'node:fs';
import { statfs } from 'node:fs/promises';
import { networkInterfaces } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { Inject, Injectable } from '@nestjs/common';
import type { OnApplicationBootstrap } from '@nestjs/common';
import { log, repeat, SETTINGS, sharedServersIn, Shutdown, WORKER_SETTINGS } from '#platform';
import type { Settings, WorkerSettings } from '#platform';
import { WORKER_NAME } from '#reconcile';
import { KnownHosts } from '#resources/hosts';
import { SITE_REPORT_MS } from '../worker-site.entity.js';
import type { Locations } from '../worker-site.entity.js';
import { WorkerSitesStore } from '../worker-sites.store.js';
import { hostOfAddress, hostOfMachine } from './locate.js';
import type { Machine } from './locate.js';

/** The magic numbers of NFS, SMB, CIFS, SMB2 and CephFS, as statfs(2) gives them. */
const NETWORK_FILESYSTEMS = [0x6969, 0x517b, 0xff534d42, 0xfe534d42, 0x00c36400];

/** Records which hosts this worker, the control database and the stores are on. */
@Injectable()
export class SiteReporter implements OnApplicationBootstrap {
  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    @Inject(WORKER_SETTINGS) private readonly workerSettings: WorkerSettings,
    private readonly hosts: KnownHosts,
    private readonly sites: WorkerSitesStore,
    private readonly shutdown: Shutdown,
  ) {}

  onApplicationBootstrap(): void {
    const pace = { everyMs: SITE_REPORT_MS, signal: this.shutdown.signal };
    void repeat('site', pace, async () => this.sites.report(WORKER_NAME, await this.observe()));
  }

  private get machine(): Machine {
    const addresses = Object.values(networkInterfaces()).flatMap((list) => list ?? []);
    return {
      cidrs: addresses.flatMap((it) =>
        it.family === 'IPv4' && !it.internal && it.cidr ? it.cidr : [],
      ),
      hasEngineSocket: !this.workerSettings.DOCKER_HOST.startsWith('tcp:'),
    };
  }

  private async observe(): Promise<Locations> {
    const { settings, workerSettings: own } = this;
    const blobs = settings.CLOUDYARD_BLOB_STORE ?? join(settings.CLOUDYARD_DATA, 'blobs');
    const backups = own.CLOUDYARD_BACKUP_STORE;
    const sharedServers: Locations['sharedServers'] = {};
    for (const { host, url } of sharedServersIn(own)) {
      sharedServers[host] = await this.hostOfUrl(url);
    }
    return {
      worker: hostOfMachine(this.machine, this.hosts.all)?.id ?? null,
      controlDatabase: await this.hostOfUrl(settings.DATABASE_URL),
      blobStore: await this.hostOfStore(blobs, settings.CLOUDYARD_S3_ENDPOINT),
      backupStore: backups && (await this.hostOfStore(backups, own.CLOUDYARD_BACKUP_S3_ENDPOINT)),
      sharedServers,
    };
  }

  private async hostOfStore(location: string, endpoint?: string): Promise<string | null> {
    if (location.startsWith('s3://')) return endpoint ? this.hostOfUrl(endpoint) : null;
    let directory = resolve(location);
    while (!existsSync(directory)) directory = dirname(directory);
    if (NETWORK_FILESYSTEMS.includes((await statfs(directory)).type)) return null;
    return hostOfMachine(this.machine, this.hosts.all)?.id ?? null;
  }

  /** A URL without a host names a socket on this machine. */
  private async hostOfUrl(url: string): Promise<string | null> {
    const name = new URL(url).hostname.replace(/^\[|\]$/g, '');
    const found = await lookup(/^(%2F|$)/i.test(name) ? 'localhost' : name, { all: true }).catch(
      (err: unknown) => {
        log.debug({ err }, 'a backend counts as being on no host, since its name does not resolve');
        return [];
      },
    );
    const hosts = found.map(({ address }) => hostOfAddress(address, this.machine, this.hosts.all));
    return hosts.find(Boolean)?.id ?? null;
  }
}
