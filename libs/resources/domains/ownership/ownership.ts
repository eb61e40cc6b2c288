import { Inject, Injectable } from '@nestjs/common';
import { ApiError, currentActor, ownNamesOf, SETTINGS } from '#platform';
import type { Settings } from '#platform';
import { takenByAnother } from '../host-names/host-names.js';
import { HostNamesStore } from '../host-names/host-names.store.js';
import { isOpenToAll } from '../names.js';
import { DnsProofs, recordNameOf, recordValueOf } from './dns-proofs.js';
import { GrantsStore } from './grants.store.js';

/** Decides whether a tenant may take a host name. Nothing is held for a claim that is not proven. */
@Injectable()
export class Ownership {
  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly hostNames: HostNamesStore,
    private readonly grants: GrantsStore,
    private readonly proofs: DnsProofs,
  ) {}

  async assertMayUse(host: string): Promise<void> {
    const { tenantId } = currentActor();
    if (ownNamesOf(this.settings).includes(host)) {
      const message = `${host} is reserved for the API, the console and S3. Choose another host.`;
      throw new ApiError('CONFLICT', message, { fields: { host: 'is reserved' } });
    }
    const owner = (await this.hostNames.findByHost(host)) ?? (await this.grants.nearestTo(host));
    if (owner && owner.tenantId !== tenantId) throw takenByAnother(host);
    if (owner ?? isOpenToAll(host, this.settings)) return;

    const objection = await this.proofs.objectionTo(host, tenantId);
    if (!objection) return;
    const record = { name: recordNameOf(host), value: recordValueOf(tenantId) };
    const message =
      `Prove that ${host} is yours: add a TXT record at ${record.name} with the value ` +
      `${record.value}, or ask an operator for a grant. ${objection}`;
    throw new ApiError('FORBIDDEN', message, { txt_record: record });
  }
}
