import { Injectable } from '@nestjs/common';
import type { ApiConnection, ClusterContext } from '../../cluster/worker/cluster-context.js';
import { CredentialIssuer } from '../../credentials/worker/credential-issuer.js';
import { RestoreOperation } from './restore-operation.js';
import { UpgradeOperation } from './upgrade-operation.js';

/** Takes a cluster's stored operation one step further. */
@Injectable()
export class OperationRunner {
  constructor(
    private readonly upgrade: UpgradeOperation,
    private readonly restore: RestoreOperation,
    private readonly credentials: CredentialIssuer,
  ) {}

  /** `connection` is undefined while the cluster's API is down. */
  async advance(context: ClusterContext, connection?: ApiConnection): Promise<void> {
    const { operation } = context.cluster;
    if (operation?.kind === 'upgrade') return this.upgrade.advance(context, operation, connection);
    if (operation?.kind === 'restore') return this.restore.advance(context, operation, connection);
    if (!connection) return;
    if (operation) await this.credentials.rotate(context, operation, connection);
    else await this.credentials.issueFirstIfDue(context, connection);
  }
}
