import type { AddressInfo, Server } from 'node:net';
import { Inject, Injectable } from '@nestjs/common';
import type { OnApplicationBootstrap } from '@nestjs/common';
import { HttpAdapterHost } from '@nestjs/core';
import { Database, MINUTE_MS, repeat, SETTINGS, Shutdown } from '#platform';
import type { Settings } from '#platform';
import { Ledger } from '#reconcile';
import { HOST, workOn } from '../fleet/host.entity.js';
import { HostsService } from '../fleet/hosts.service.js';
import { RELAY } from './api-address.entity.js';
import { ApiAddressesStore } from './api-addresses.store.js';

const LOOPBACK_FOR: Record<string, string> = { '0.0.0.0': '127.0.0.1', '::': '::1' };

/** Records where this process listens, for the relay through which instances reach the API. */
@Injectable()
export class ApiAddressAnnouncer implements OnApplicationBootstrap {
  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly http: HttpAdapterHost,
    private readonly db: Database,
    private readonly ledger: Ledger,
    private readonly hosts: HostsService,
    private readonly addresses: ApiAddressesStore,
    private readonly shutdown: Shutdown,
  ) {}

  onApplicationBootstrap(): void {
    const server = this.http.httpAdapter.getHttpServer() as Server;
    server.once('listening', () => {
      const { address, port } = server.address() as AddressInfo;
      const own = `${LOOPBACK_FOR[address] ?? address}:${port}`;
      const pace = { everyMs: MINUTE_MS, signal: this.shutdown.signal };
      void repeat('announcer', pace, () =>
        this.announce(this.settings.CLOUDYARD_API_ADDRESS ?? own),
      );
    });
  }

  private announce(address: string): Promise<void> {
    return this.db.transaction(async () => {
      const isNew = await this.addresses.renew(address);
      if (!isNew) return;
      await this.ledger.requestAll(
        (await this.hosts.all()).flatMap((it) =>
          workOn(it, RELAY, ...(it.isEncrypting ? [HOST] : [])),
        ),
      );
    });
  }
}
