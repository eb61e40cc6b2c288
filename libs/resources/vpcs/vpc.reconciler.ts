import { Injectable } from '@nestjs/common';
import { Not } from 'typeorm';
import { Containers, Firewall, Networks } from '#drivers';
import { Database } from '#platform';
import { again, done, failed, gone, Reconciler } from '#reconcile';
import type { Outcome, Run, Setback } from '#reconcile';
import { History } from '#resources/history';
import { HostsService } from '#resources/hosts';
import { Address } from './address.entity.js';
import { overlaps, routerOf } from './blocks.js';
import { VPC, Vpc } from './vpc.entity.js';

const SOON_MS = 200;

const ownerOf = ({ id }: Vpc) => ({ kind: VPC.name, id });

@Injectable()
export class VpcReconciler extends Reconciler {
  readonly kind = VPC;

  constructor(
    private readonly db: Database,
    private readonly networks: Networks,
    private readonly containers: Containers,
    private readonly firewall: Firewall,
    private readonly hosts: HostsService,
    private readonly history: History,
  ) {
    super();
  }

  private get vpcs() {
    return this.db.unscoped(Vpc);
  }

  async reconcile(run: Run): Promise<Outcome> {
    const vpc = await this.vpcs.findOneByOrFail({ id: run.id });
    return vpc.status === 'deleting' ? this.tearDown(vpc) : this.build(vpc, run);
  }

  override async explain(id: string, { reason, final }: Setback): Promise<void> {
    await this.vpcs.update(id, { statusReason: reason });
    if (final) await this.vpcs.update({ id, status: Not('deleting') }, { status: 'failed' });
  }

  private async build(vpc: Vpc, run: Run): Promise<Outcome> {
    const { id, cidrBlock } = vpc;
    let network = await this.networks.inspect(ownerOf(vpc));
    if (!network) {
      // The firewall comes first, so that no tenant is ever on a network without it.
      const { routes } = await this.firewall.enforce(id);
      if (routes.some((route) => overlaps(route, cidrBlock))) {
        await run.write(() => this.hosts.publishRoutes(vpc.hostId, routes));
        return failed(
          `${cidrBlock} overlaps a route of the host. Delete the VPC, and make it anew.`,
        );
      }
      await this.networks.create(ownerOf(vpc), cidrBlock, routerOf(cidrBlock));
      network = await this.networks.inspect(ownerOf(vpc));
      if (!network) return again(SOON_MS, 'Its network is being made.');
    }

    const networkId = network.id;
    if (vpc.status === 'active' && vpc.networkId === networkId && !vpc.statusReason) return done();
    await run.write(async () => {
      const active = { status: 'active', statusReason: null, networkId } as const;
      const { affected } = await this.vpcs.update({ id, status: Not('deleting') }, active);
      if (affected && vpc.networkId !== networkId) await this.history.event('vpc.active', vpc);
    });
    return done();
  }

  private async tearDown(vpc: Vpc): Promise<Outcome> {
    if (await this.db.unscoped(Address).existsBy({ vpcId: vpc.id })) {
      return again(SOON_MS, 'Waiting for what is in it to be deleted.');
    }
    const isGone =
      (await this.containers.removeAllOf(vpc.id)) && (await this.networks.remove(ownerOf(vpc)));
    if (!isGone) return again(SOON_MS, 'Its network is being removed.');
    return gone(async () => {
      await this.vpcs.delete(vpc.id);
      await this.history.event('vpc.deleted', vpc, { name: vpc.name });
    });
  }
}
