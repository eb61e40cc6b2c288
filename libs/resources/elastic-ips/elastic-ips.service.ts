import { isIPv4 } from 'node:net';
import { Inject, Injectable } from '@nestjs/common';
import { ApiError, Database, quote, SETTINGS } from '#platform';
import type { Page, PageQuery, Settings } from '#platform';
import { Ledger } from '#reconcile';
import type { Change } from '#reconcile';
import { History } from '#resources/history';
import { InstancesService } from '#resources/instances';
import { deletionOf } from '#resources/model';
import { addressesOf, VpcsService } from '#resources/vpcs';
import { Associations } from './associations.js';
import { ELASTIC_IP, ElasticIp } from './elastic-ip.entity.js';
import { ElasticIpsStore } from './elastic-ips.store.js';

const MAX_ELASTIC_IPS = 20;

@Injectable()
export class ElasticIpsService {
  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly db: Database,
    private readonly store: ElasticIpsStore,
    private readonly ledger: Ledger,
    private readonly vpcs: VpcsService,
    private readonly instances: InstancesService,
    private readonly associations: Associations,
    private readonly history: History,
  ) {}

  private get ips() {
    return this.db.owned(ElasticIp, 'elastic IP');
  }

  async allocate(): Promise<ElasticIp> {
    await this.db.lock('elasticIps');
    await this.ips.assertBelowLimit(MAX_ELASTIC_IPS);
    // Until the address is associated, there is nothing for a worker to do.
    const eip = await this.ips.insert({ publicIp: await this.freeAddress(), settledGeneration: 1 });
    await this.history.record('eip.allocate', eip, { public_ip: eip.publicIp });
    return eip;
  }

  list(query: PageQuery): Promise<Page<ElasticIp>> {
    return this.ips.page(query);
  }

  /** `ref` is an id, or the address, which serves as the name. */
  async get(ref: string): Promise<ElasticIp> {
    const publicIp = ref.trim();
    const [named] = isIPv4(publicIp) ? await this.ips.find({ publicIp }) : [];
    return named ?? this.ips.get(ref);
  }

  async associate(ref: string, instanceRef: string): Promise<Change<ElasticIp>> {
    const { id } = await this.get(ref);
    const { id: instanceId, vpcId } = await this.instances.get(instanceRef);
    const location = await this.vpcs.lockLocation(vpcId);
    const instance = await this.instances.lockUndeleted(instanceId);
    const eip = await this.ips.lock(id);
    if (eip.deletedAt) throw conflict(eip, 'is being released.');
    if (eip.instanceId) throw inUse(eip);
    const [other] = await this.ips.find({ instanceId });
    if (other)
      throw conflict(other, `leads to ${quote(instance.name)} already, and one is the limit.`);

    const others = await this.associations.begin(eip, instance, location);
    const details = { public_ip: eip.publicIp, instance_id: instanceId };
    await this.history.record('eip.associate', eip, details);
    return this.ledger.change(ELASTIC_IP, ElasticIp, eip, others);
  }

  async disassociate(ref: string): Promise<Change<ElasticIp>> {
    const eip = await this.ips.lock((await this.get(ref)).id);
    const { publicIp, instanceId } = eip;
    if (!instanceId) {
      throw new ApiError('INVALID_INPUT', `The elastic IP ${publicIp} is not associated.`);
    }
    // The address is free once its forwarder is gone, so the instance's work is not waited for.
    await this.ledger.requestAll(await this.associations.end(eip));
    const details = { public_ip: publicIp, instance_id: instanceId };
    await this.history.record('eip.disassociate', eip, details);
    return this.ledger.change(ELASTIC_IP, ElasticIp, eip);
  }

  async release(ref: string): Promise<Change<ElasticIp>> {
    const eip = await this.ips.lock((await this.get(ref)).id);
    if (eip.instanceId) throw inUse(eip);
    await this.ips.update(eip, deletionOf(eip));
    await this.history.record('eip.release', eip, { public_ip: eip.publicIp });
    return this.ledger.change(ELASTIC_IP, ElasticIp, eip);
  }

  private async freeAddress(): Promise<string> {
    const taken = new Set(await this.store.allocatedAddresses());
    for (const block of this.settings.CLOUDYARD_ELASTIC_IPS) {
      for (const address of addressesOf(block)) if (!taken.has(address)) return address;
    }
    throw new ApiError(
      'RESOURCE_LIMIT_EXCEEDED',
      'The pool has no free address. Release one, or ask an operator to add to CLOUDYARD_ELASTIC_IPS.',
    );
  }
}

const conflict = ({ publicIp }: ElasticIp, why: string) =>
  new ApiError('CONFLICT', `The elastic IP ${publicIp} ${why}`);

const inUse = (eip: ElasticIp) =>
  conflict(eip, `is associated with the instance ${eip.instanceId}. Disassociate it first.`);
