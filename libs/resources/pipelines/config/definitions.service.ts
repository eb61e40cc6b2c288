import { Injectable } from '@nestjs/common';
import { assertPermitted, currentActor, invalidField } from '#platform';
import { Dependencies } from '#resources/model';
import { ImageRolloutsService } from '#resources/scaling-groups';
import { SecretsService, SecretValues } from '#resources/secrets';
import { VpcsService } from '#resources/vpcs';
import {
  assertValidConfig,
  assertValidLogin,
  secretRefsOf,
  secretsUsedBy,
  stepsOf,
} from './config-rules.js';
import { MAX_SECRETS } from './config.dto.js';
import type { UpdatePipelineDto } from '../pipeline.dto.js';
import type { PipelineDefinition } from '../pipeline.entity.js';

/**
 * Builds a pipeline's definition. The author's permissions are checked here, since a worker later
 * runs it with no caller. Any part of a definition can send its secrets elsewhere, so every change
 * checks the whole definition.
 */
@Injectable()
export class DefinitionsService {
  constructor(
    private readonly secrets: SecretsService,
    private readonly values: SecretValues,
    private readonly vpcs: VpcsService,
    private readonly rollouts: ImageRolloutsService,
    private readonly dependencies: Dependencies,
  ) {}

  async save(
    pipelineId: string,
    before: Partial<PipelineDefinition> & Pick<PipelineDefinition, 'repositoryUrl' | 'branch'>,
    request: UpdatePipelineDto,
  ): Promise<PipelineDefinition> {
    if (request.config) assertValidConfig(request.config);
    const { userId, permissions } = currentActor();
    const keptToken = request.clear_git_token ? undefined : before.gitTokenSecretId;
    const token = request.git_token_secret_id ?? keptToken;
    const keptKey = request.clear_git_ssh_key ? undefined : before.gitSshKeySecretId;
    const key = request.git_ssh_key_secret_id ?? keptKey;
    const definition: PipelineDefinition = {
      repositoryUrl: request.repository_url ?? before.repositoryUrl,
      branch: request.branch ?? before.branch,
      gitUsername: request.git_username ?? before.gitUsername,
      gitTokenSecretId: token && (await this.secretIdOf(token)),
      gitSshKeySecretId: key && (await this.secretIdOf(key)),
      gitKnownHosts: request.git_known_hosts || before.gitKnownHosts,
      vpcId: (await this.vpcs.lockLocation(request.vpc_id ?? before.vpcId)).vpc.id,
      config: structuredClone(request.config ?? before.config ?? { stages: [] }),
      author: { userId, permissions: [...permissions] },
    };
    assertValidLogin(definition);
    if (stepsOf(definition.config).some(({ build }) => build)) assertPermitted('build:run');
    const { previews } = definition.config;
    if (previews ?? stepsOf(definition.config).some(({ deploy }) => deploy))
      assertPermitted('stack:apply');
    if (previews) assertPermitted('stack:delete');
    const ids = new Map<string, string>();
    for (const ref of secretRefsOf(definition.config)) {
      const id = ids.get(ref.secret_id) ?? (await this.secretIdOf(ref.secret_id));
      ids.set(ref.secret_id, id);
      ref.secret_id = id;
    }
    for (const { rollout } of stepsOf(definition.config)) {
      if (rollout) rollout.group_id = (await this.rollouts.authorize(rollout.group_id)).id;
    }
    const groupIds = stepsOf(definition.config).map(({ rollout }) => rollout?.group_id);
    await this.dependencies.replace(pipelineId, 'config', definition.vpcId, ...groupIds);
    await this.holdSecrets(pipelineId, definition);
    return definition;
  }

  /** Keeps the definition's secrets from being deleted, and releases any others. */
  private async holdSecrets(id: string, definition: PipelineDefinition): Promise<void> {
    const used = secretsUsedBy(definition);
    if (used.size > MAX_SECRETS) {
      throw invalidField('config', `must use at most ${MAX_SECRETS} secrets, not ${used.size}`);
    }
    await this.values.release(id);
    const holder = { resourceId: id, holderId: id };
    for (const [variable, { secret_id: ref, version = null }] of used) {
      await this.secrets.addUse(ref, { ...holder, variable, version });
    }
  }

  private async secretIdOf(ref: string): Promise<string> {
    assertPermitted('secret:read');
    return (await this.secrets.get(ref)).id;
  }
}
