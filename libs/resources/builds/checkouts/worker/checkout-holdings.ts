import { Injectable } from '@nestjs/common';
import { Database } from '#platform';
import { Ledger } from '#reconcile';
import { Placements } from '#resources/hosts';
import { Dependencies } from '#resources/model';
import { SecretValues } from '#resources/secrets';
import { Addresses, VpcsService } from '#resources/vpcs';
import { RUNS_IN } from '../../builds.service.js';
import { Checkout } from '../checkout.entity.js';
import { CHECKOUT_SIZE } from './checkout-container.js';

/** Gives a checkout an address and a host, and releases all that it holds. Each needs a transaction. */
@Injectable()
export class CheckoutHoldings {
  constructor(
    private readonly db: Database,
    private readonly ledger: Ledger,
    private readonly vpcs: VpcsService,
    private readonly addresses: Addresses,
    private readonly placements: Placements,
    private readonly dependencies: Dependencies,
    private readonly secrets: SecretValues,
  ) {}

  async reserve({ id, tenantId, vpcId }: Checkout) {
    const vpc = await this.vpcs.lockUsable(vpcId);
    const address = await this.addresses.allocate({ vpc }, id);
    const placed = { id, tenantId, kind: 'checkout', ...CHECKOUT_SIZE };
    const hostId = await this.placements.reserveOrRefuse(placed, { on: vpc.hostId });
    await this.db.unscoped(Checkout).update(id, { hostId, address });
    await this.ledger.setHost(hostId, id);
    return { hostId, address };
  }

  async release(id: string): Promise<void> {
    await this.db.unscoped(Checkout).update(id, { address: null, finishedAt: new Date() });
    await this.addresses.release(id);
    await this.dependencies.remove(id, RUNS_IN);
    await this.secrets.release(id);
    await this.placements.release(id);
  }
}
