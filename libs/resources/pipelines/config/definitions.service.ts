import { Injectable } from '@nestjs/common';
import { assertPermitted, currentActor, invalidField } from '#platform';
import { Dependencies } from '#resources/model';
import { ImageRolloutsService } from '#resources/scaling-groups';
import { SecretsService, SecretValues } from '#resources/secrets';
import { VpcsService } from '#resources/vpcs';
import { assertSound, heldBy, secretRefsOf, stepsOf } from './config-rules.js';
import { MAX_SECRETS } from './config.dto.js';
import type { UpdatePipelineDto } from '../pipeline.dto.js';
import type { Recipe } from '../pipeline.entity.js';

/**
 * Makes recipes. Whatever is checked of their author is checked here, since a worker runs them on
 * its own. Any part of one can steer its secrets elsewhere, so every change checks all of it.
 */
@Injectable()
export class Configs {
  constructor(
    private readonly secrets: SecretsService,
    private readonly values: SecretValues,
    private readonly vpcs: VpcsService,
    private readonly rollouts: ImageRolloutsService,
    private readonly dependencies: Dependencies,
  ) {}

  async save(
    pipelineId: string,
    before: Partial<Recipe> & Pick<Recipe, 'repositoryUrl' | 'branch'>,
    request: UpdatePipelineDto,
  ): Promise<Recipe> {
    if (request.config) assertSound(request.config);
    const { userId, permissions } = currentActor();
    const keptToken = request.clear_git_token ? undefined : before.gitTokenSecretId;
    const token = request.git_token_secret_id ?? keptToken;
    const recipe: Recipe = {
      repositoryUrl: request.repository_url ?? before.repositoryUrl,
      branch: request.branch ?? before.branch,
      gitUsername: request.git_username ?? before.gitUsername,
      gitTokenSecretId: token && (await this.secretIdOf(token)),
      vpcId: (await this.vpcs.lockLocation(request.vpc_id ?? before.vpcId)).vpc.id,
      config: structuredClone(request.config ?? before.config ?? { stages: [] }),
      author: { userId, permissions: [...permissions] },
    };
    if (token && recipe.repositoryUrl.startsWith('git:')) {
      throw invalidField('git_token_secret_id', 'cannot be sent to a git:// URL: use https://');
    }
    const ids = new Map<string, string>();
    for (const ref of secretRefsOf(recipe.config)) {
      const id = ids.get(ref.secret_id) ?? (await this.secretIdOf(ref.secret_id));
      ids.set(ref.secret_id, id);
      ref.secret_id = id;
    }
    for (const { rollout } of stepsOf(recipe.config)) {
      if (rollout) rollout.group_id = (await this.rollouts.authorize(rollout.group_id)).id;
    }
    const groupIds = stepsOf(recipe.config).map(({ rollout }) => rollout?.group_id);
    await this.dependencies.replace(pipelineId, 'config', recipe.vpcId, ...groupIds);
    await this.holdSecrets(pipelineId, recipe);
    return recipe;
  }

  /** Keeps the recipe's secrets from being deleted, and lets go of any others. */
  private async holdSecrets(id: string, recipe: Recipe): Promise<void> {
    const held = heldBy(recipe);
    if (held.size > MAX_SECRETS) {
      throw invalidField('config', `must use at most ${MAX_SECRETS} secrets, not ${held.size}`);
    }
    await this.values.release(id);
    const holder = { resourceId: id, holderId: id };
    for (const [variable, { secret_id: ref, version = null }] of held) {
      await this.secrets.addUse(ref, { ...holder, variable, version });
    }
  }

  private async secretIdOf(ref: string): Promise<string> {
    assertPermitted('secret:read');
    return (await this.secrets.get(ref)).id;
  }
}
