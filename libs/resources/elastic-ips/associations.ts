import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { ApiError, Handles } from '#platform';
import { Ledger } from '#reconcile';
import type { Work } from '#reconcile';
import { PortProbe } from '#resources/hosts';
import { INSTANCE_DELETED, parsePorts } from '#resources/instances';
import type { Instance } from '#resources/instances';
import { Dependencies, nextGenerationOf } from '#resources/model';
import { Memberships } from '#resources/security-groups';
import { Addresses } from '#resources/vpcs';
import type { NetworkLocation } from '#resources/vpcs';
import { ELASTIC_IP, ElasticIp } from './elastic-ip.entity.js';
import { ElasticIpsStore } from './elastic-ips.store.js';

/**
 * Begins and ends associations. Each method resolves to the work of the other resources that it
 * affects.
 */
@Injectable()
export class Associations {
  constructor(
    private readonly store: ElasticIpsStore,
    private readonly ledger: Ledger,
    private readonly addresses: Addresses,
    private readonly memberships: Memberships,
    private readonly probe: PortProbe,
    private readonly dependencies: Dependencies,
  ) {}

  /** Call this with the VPC, the instance and the elastic IP locked. */
  async begin(eip: ElasticIp, instance: Instance, location: NetworkLocation): Promise<Work[]> {
    const id = randomUUID();
    const { id: instanceId, vpcId, privateIp: instanceAddress } = instance;
    const address = await this.addresses.allocate(location, id);
    const ports = [...new Set(parsePorts(instance.ports).map((it) => it.containerPort))];
    await this.assertFree(eip, ports);
    await this.store.addAssociation({
      id,
      elasticIpId: eip.id,
      instanceId,
      vpcId,
      address,
      instanceAddress,
      ports,
    });
    await this.setInstance(eip, { instanceId, vpcId });
    return this.memberships.addForwarder({ ...eip, kind: ELASTIC_IP, vpcId, address }, instanceId);
  }

  /** Call this with the elastic IP locked. */
  async end(eip: ElasticIp): Promise<Work[]> {
    const { id, tenantId, instanceId, vpcId } = eip;
    if (!instanceId || !vpcId) return [];
    await this.store.endAssociationsOf(id);
    await this.setInstance(eip, { instanceId: null, vpcId: null });
    return this.memberships.removeForwarder({ id, tenantId, vpcId }, instanceId);
  }

  @Handles(INSTANCE_DELETED)
  async endFor(instanceId: string): Promise<void> {
    const eip = await this.store.lockOfInstance(instanceId);
    if (!eip) return;
    await this.end(eip);
    await this.ledger.request(ELASTIC_IP, eip);
  }

  private async assertFree({ id, publicIp }: ElasticIp, ports: number[]): Promise<void> {
    // Until an ended association is deleted, its own forwarder may be using the ports.
    if (await this.store.hasAssociation(id)) return;
    for (const port of ports) {
      if (!(await this.probe.isKnownBusy(port, publicIp))) continue;
      const message = `Another program on the host uses port ${port} of ${publicIp}, which this instance needs.`;
      throw new ApiError('PORT_CONFLICT', message);
    }
  }

  private async setInstance(
    eip: ElasticIp,
    to: Pick<ElasticIp, 'instanceId' | 'vpcId'>,
  ): Promise<void> {
    const fields = { ...to, ...nextGenerationOf(eip), statusReason: null, updatedAt: new Date() };
    await this.dependencies.replace(eip.id, 'instance', to.instanceId);
    await this.store.update(eip.id, fields);
    Object.assign(eip, fields);
  }
}
