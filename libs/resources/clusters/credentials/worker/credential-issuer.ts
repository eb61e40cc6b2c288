import { Injectable } from '@nestjs/common';
import { CREDENTIALS_PLACE } from '../../cluster/cluster.entity.js';
import type { Operation, OperationOf } from '../../cluster/cluster.entity.js';
import { areAllNodesReady, reportingFaults } from '../../cluster/worker/cluster-context.js';
import type { ApiConnection, ClusterContext } from '../../cluster/worker/cluster-context.js';
import { ClusterRecorder } from '../../cluster/worker/cluster-recorder.js';
import { OperationRecorder } from '../../operations/worker/operation-recorder.js';

const FAULT_SUBJECT = 'Its credentials';

/** Issues a cluster's first credentials, and rotates them. */
@Injectable()
export class CredentialIssuer {
  constructor(
    private readonly recorder: ClusterRecorder,
    private readonly operations: OperationRecorder,
  ) {}

  async issueFirstIfDue(context: ClusterContext, connection: ApiConnection): Promise<void> {
    if (context.cluster.sealedCredentials || !areAllNodesReady(context)) return;
    await reportingFaults(context, FAULT_SUBJECT, this.issue(context, connection, null));
  }

  /** A rotation issues new credentials in one run, and revokes the old ones in the next. */
  async rotate(
    context: ClusterContext,
    { step }: OperationOf<'rotate'>,
    connection: ApiConnection,
  ) {
    const work =
      step === 'issue'
        ? this.issue(context, connection, { kind: 'rotate', step: 'revoke' })
        : this.revokeOld(context, connection);
    await reportingFaults(context, FAULT_SUBJECT, work);
  }

  /** The API proxy is restarted with the new credentials in the next run. */
  private async issue(
    context: ClusterContext,
    { api }: ApiConnection,
    operation: Operation | null,
  ) {
    const credentialsGeneration = context.cluster.credentialsGeneration + 1;
    const credentials = await api.issueCredentials(credentialsGeneration);
    const sealedCredentials = context.key.seal(credentials, CREDENTIALS_PLACE);
    await this.recorder.updateCluster(context, {
      credentialsGeneration,
      sealedCredentials,
      operation,
    });
    context.messages.push('Its credentials are being put in place.');
  }

  private async revokeOld(context: ClusterContext, { api }: ApiConnection): Promise<void> {
    await api.revokeCredentialsExcept(context.cluster.credentialsGeneration);
    await this.operations.succeed(context, 'credentials_rotated');
  }
}
