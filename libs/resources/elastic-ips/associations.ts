import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { ApiError, Database, FOR_UPDATE, Handles } from '#platform';
import { Ledger } from '#reconcile';
import type { Work } from '#reconcile';
import { PortProbe } from '#resources/hosts';
import { INSTANCE_DELETED, INSTANCE_HAS_TRAFFIC, parsePorts } from '#resources/instances';
import type { Instance } from '#resources/instances';
import { Dependencies, nextGenerationOf } from '#resources/model';
import { Memberships } from '#resources/security-groups';
import { Addresses } from '#resources/vpcs';
import type { Place } from '#resources/vpcs';
import { Association } from './association.entity.js';
import { ELASTIC_IP, ElasticIp } from './elastic-ip.entity.js';

/** Begins and ends associations. Each resolves to the other work that it calls for. */
@Injectable()
export class Associations {
  constructor(
    private readonly db: Database,
    private readonly ledger: Ledger,
    private readonly addresses: Addresses,
    private readonly memberships: Memberships,
    private readonly probe: PortProbe,
    private readonly dependencies: Dependencies,
  ) {}

  /** Call it with the VPC, the instance and the elastic IP locked. */
  async begin(eip: ElasticIp, instance: Instance, place: Place): Promise<Work[]> {
    const id = randomUUID();
    const { id: instanceId, vpcId, privateIp: instanceAddress } = instance;
    const address = await this.addresses.allocate(place, id);
    const ports = [...new Set(parsePorts(instance.ports).map((it) => it.containerPort))];
    await this.assertFree(eip, ports);
    await this.db
      .unscoped(Association)
      .insert({ id, elasticIpId: eip.id, instanceId, vpcId, address, instanceAddress, ports });
    await this.point(eip, { instanceId, vpcId });
    return this.memberships.addFront({ ...eip, kind: ELASTIC_IP, vpcId, address }, instanceId);
  }

  /** Call it with the elastic IP locked. */
  async end(eip: ElasticIp): Promise<Work[]> {
    const { id, tenantId, instanceId, vpcId } = eip;
    if (!instanceId || !vpcId) return [];
    await this.db.unscoped(Association).update({ elasticIpId: id }, { isEnded: true });
    await this.point(eip, { instanceId: null, vpcId: null });
    return this.memberships.removeFront({ id, tenantId, vpcId }, instanceId);
  }

  @Handles(INSTANCE_DELETED)
  async endFor(instanceId: string): Promise<void> {
    const eip = await this.db
      .unscoped(ElasticIp)
      .findOne({ where: { instanceId }, lock: FOR_UPDATE });
    if (!eip) return;
    await this.end(eip);
    await this.ledger.request(ELASTIC_IP, eip);
  }

  @Handles(INSTANCE_HAS_TRAFFIC)
  leadsTo(instanceId: string): Promise<boolean> {
    return this.db.unscoped(Association).existsBy({ instanceId });
  }

  private async assertFree({ id, publicIp }: ElasticIp, ports: number[]): Promise<void> {
    // Until an ended association is forgotten, its own forwarder may hold them.
    if (await this.db.unscoped(Association).existsBy({ elasticIpId: id })) return;
    for (const port of ports) {
      if (!(await this.probe.isKnownBusy(port, publicIp))) continue;
      const message = `Another program on the host uses port ${port} of ${publicIp}, which this instance needs.`;
      throw new ApiError('PORT_CONFLICT', message);
    }
  }

  private async point(eip: ElasticIp, to: Pick<ElasticIp, 'instanceId' | 'vpcId'>): Promise<void> {
    const fields = { ...to, ...nextGenerationOf(eip), statusReason: null, updatedAt: new Date() };
    await this.dependencies.replace(eip.id, 'instance', to.instanceId);
    await this.db.unscoped(ElasticIp).update(eip.id, fields);
    Object.assign(eip, fields);
  }
}
