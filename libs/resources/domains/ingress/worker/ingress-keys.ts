import { Injectable } from '@nestjs/common';
import { OwnKeys } from '#resources/certificates';
import { HostNames } from '../../host-names/host-names.js';
import { HostNamesStore } from '../../host-names/host-names.store.js';
import type { ListedHostName } from '../../host-names/host-names.store.js';

/** Decrypts the keys that an ingress is given. Each comes in one text with its certificate. */
@Injectable()
export class IngressKeys {
  constructor(
    private readonly names: HostNamesStore,
    private readonly hostNames: HostNames,
    private readonly ownKeys: OwnKeys,
  ) {}

  /** The one with which the hosts know each other. */
  async ofPeers(): Promise<string> {
    const { chain, key } = await this.ownKeys.get('ingress');
    return chain + key;
  }

  /** Leaves out a certificate that has been replaced since it was listed. Another run is then due. */
  async of(listed: ListedHostName[]): Promise<Map<ListedHostName, string>> {
    const byId = new Map(listed.map((it) => [it.id, it]));
    const pems = new Map<ListedHostName, string>();
    for (const name of await this.names.findAll([...byId.keys()])) {
      const wanted = byId.get(name.id);
      if (wanted?.digest === name.digest) pems.set(wanted, await this.hostNames.pemOf(name));
    }
    return pems;
  }
}
