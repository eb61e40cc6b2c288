import { Injectable } from '@nestjs/common';
import { Database, FOR_UPDATE, Handles } from '#platform';
import { INSTANCE_HAS_REQUESTS, INSTANCE_HAS_TRAFFIC } from '#resources/instances';
import { Association } from './association.entity.js';
import { ElasticIp } from './elastic-ip.entity.js';

@Injectable()
export class ElasticIpsStore {
  constructor(private readonly db: Database) {}

  private get ips() {
    return this.db.unscoped(ElasticIp);
  }

  private get associations() {
    return this.db.unscoped(Association);
  }

  /** The pool's addresses that any tenant has. */
  async allocatedAddresses(): Promise<string[]> {
    return (await this.ips.find({ select: { publicIp: true } })).map(({ publicIp }) => publicIp);
  }

  lockOfInstance(instanceId: string): Promise<ElasticIp | null> {
    return this.ips.findOne({ where: { instanceId }, lock: FOR_UPDATE });
  }

  async update(id: string, fields: Partial<ElasticIp>): Promise<void> {
    await this.ips.update(id, fields);
  }

  async addAssociation(association: Omit<Association, 'hostId' | 'isEnded'>): Promise<void> {
    await this.associations.insert(association);
  }

  async endAssociationsOf(elasticIpId: string): Promise<void> {
    await this.associations.update({ elasticIpId }, { isEnded: true });
  }

  /** An ended association counts until its forwarder is gone. */
  hasAssociation(elasticIpId: string): Promise<boolean> {
    return this.associations.existsBy({ elasticIpId });
  }

  @Handles(INSTANCE_HAS_TRAFFIC)
  hasAssociationWith(instanceId: string): Promise<boolean> {
    return this.associations.existsBy({ instanceId });
  }

  @Handles(INSTANCE_HAS_REQUESTS)
  mayHaveRequests(instanceId: string): Promise<boolean> {
    return this.hasAssociationWith(instanceId);
  }
}
