import { Injectable } from '@nestjs/common';
import { IsNull } from 'typeorm';
import { ApiError, Database, invalidField, quote } from '#platform';
import { Ledger } from '#reconcile';
import { Quotas } from '#resources/identity';
import { Dependencies } from '#resources/model';
import { SecretsService } from '#resources/secrets';
import { VpcsService } from '#resources/vpcs';
import { RUNS_IN } from '../builds.service.js';
import { CHECKOUT, Checkout } from './checkout.entity.js';
import type { CheckoutSpec } from './checkout.entity.js';

const MAX_UNFINISHED_CHECKOUTS = 20;
const REF = /^refs\/[^\s\p{Cc}~^:?*[\\]{1,255}$/u;

/** The caller must have checked that the repository's secrets may be used. */
@Injectable()
export class CheckoutsService {
  constructor(
    private readonly db: Database,
    private readonly ledger: Ledger,
    private readonly quotas: Quotas,
    private readonly vpcs: VpcsService,
    private readonly secrets: SecretsService,
    private readonly dependencies: Dependencies,
  ) {}

  private get checkouts() {
    return this.db.owned(Checkout, 'checkout');
  }

  /**
   * Needs a transaction and an actor. The repository is fetched from inside the VPC.
   * @param request may be a pipeline's definition with a `ref`.
   */
  async create(request: CheckoutSpec & { vpcId?: string }): Promise<Checkout> {
    const { repositoryUrl, gitUsername, gitTokenSecretId, gitSshKeySecretId } = request;
    const { gitKnownHosts, ref, commit, withSubmodules } = request;
    if (!REF.test(ref)) throw invalidField('ref', `must be a full name, not ${quote(ref)}`);
    if (commit && !/^[\da-f]{4,40}$/.test(commit)) {
      throw invalidField('commit', `must be 4 to 40 hexadecimal digits, not ${quote(commit)}`);
    }
    await this.quotas.lock();
    if ((await this.checkouts.count({ finishedAt: IsNull() })) >= MAX_UNFINISHED_CHECKOUTS) {
      const message = `This tenant has ${MAX_UNFINISHED_CHECKOUTS} checkouts under way. Try again shortly.`;
      throw new ApiError('RESOURCE_LIMIT_EXCEEDED', message, { limit: MAX_UNFINISHED_CHECKOUTS });
    }
    const { vpc } = await this.vpcs.lockLocation(request.vpcId);
    const spec = { repositoryUrl, gitUsername, gitKnownHosts, ref, commit, withSubmodules };
    const checkout = await this.checkouts.insert({ spec, vpcId: vpc.id });
    await this.dependencies.add(checkout.id, RUNS_IN, vpc.id);
    const holder = { resourceId: checkout.id, holderId: checkout.id };
    for (const [variable, id] of Object.entries({
      token: gitTokenSecretId,
      key: gitSshKeySecretId,
    })) {
      if (!id) continue;
      const { version } = await this.secrets.get(id);
      await this.secrets.addUse(id, { ...holder, variable, version });
    }
    await this.ledger.request(CHECKOUT, checkout);
    return checkout;
  }

  /** Its `end` is null while it is under way. */
  get(id: string): Promise<Checkout> {
    return this.checkouts.get(id);
  }
}
