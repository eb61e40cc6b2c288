import { Injectable } from '@nestjs/common';
import { Host } from '../fleet/host.entity.js';
import { awaitsTunnel, serviceAt } from '../tunnel/tunnel-state.js';
import { ApiAddressesStore } from './api-addresses.store.js';

@Injectable()
export class ApiAddresses {
  constructor(private readonly store: ApiAddressesStore) {}

  /** The api processes that a host may call. One on an encrypted peer waits for the firewall to cover it. */
  async usableFrom(host: Host): Promise<string[]> {
    const announced = await this.store.unexpired();
    return announced.filter((api) => !awaitsTunnel(host, serviceAt(api)));
  }
}
