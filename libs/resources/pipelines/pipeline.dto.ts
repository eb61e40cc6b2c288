import {
  AllOptional,
  EXAMPLE_ID,
  EXAMPLE_TIME,
  Flag,
  Name,
  Nested,
  OneOf,
  Out,
  OwnedDto,
  presentOwned,
  Ref,
  Refuses,
  Text,
} from '#platform';
import { PipelineConfigDto } from './config/config.dto.js';
import { Branch, RepositoryUrl } from './pipeline-fields.js';
import { PIPELINE_STATUSES, statusOf } from './pipeline.entity.js';
import type { Pipeline } from './pipeline.entity.js';
import { shownConfigOf } from './config/shown-config.js';

const EXAMPLE_URL = 'https://git.example.com/team/shop.git';
const NOT_A_ROUTE = { test: /^(?!runs$)/, means: 'a word that no route uses' };
const optional = { optional: true };

@Refuses(
  { names: /^(git|access)?token$/, fault: 'must be a secret, given as git_token_secret_id' },
  { names: /^(git)?(ssh|deploy)key$/, fault: 'must be a secret, given as git_ssh_key_secret_id' },
  { names: /^(stages|steps|environment|secrets)$/, fault: 'must be inside config' },
)
export class CreatePipelineDto {
  @Name('Unique in the tenant.', 'shop', { pattern: NOT_A_ROUTE }) name!: string;
  @RepositoryUrl() repository_url!: string;
  @Branch({ default: 'main' }) branch!: string;
  @Ref('The secret that holds a token for a private repository. Needs `secret:read`.', '', optional)
  git_token_secret_id?: string;
  @Text('The user name that is sent with the token. By default `x-access-token`.', '', {
    max: 256,
    ...optional,
  })
  git_username?: string;
  @Ref('The secret that holds a private key for SSH. Needs `secret:read`.', '', optional)
  git_ssh_key_secret_id?: string;
  @Text("The SSH server's public keys, as `ssh-keyscan` prints them.", '', {
    max: 16_384,
    verbatim: true,
    ...optional,
  })
  git_known_hosts?: string;
  @Text('Without one, webhooks are refused. Stored encrypted, and never shown.', '', {
    max: 256,
    verbatim: true,
    ...optional,
  })
  webhook_secret?: string;
  @Ref(
    'The VPC that steps run in. By default the one named `default`, created if need be.',
    '',
    optional,
  )
  vpc_id?: string;
  @Nested('What a run does. A pipeline without a config cannot run.', PipelineConfigDto, optional)
  config?: PipelineConfigDto;
}

export class UpdatePipelineDto extends AllOptional(CreatePipelineDto) {
  @OneOf('A paused pipeline takes no new run.', ['ACTIVE', 'PAUSED'], optional)
  status?: 'ACTIVE' | 'PAUSED';
  @Flag('Removes the git token.', optional) clear_git_token?: boolean;
  @Flag('Removes the SSH key.', optional) clear_git_ssh_key?: boolean;
  @Flag('Removes the webhook secret.', optional) clear_webhook_secret?: boolean;
}

export const PIPELINE_EXAMPLES = {
  'Two stages': {
    name: 'shop',
    repository_url: EXAMPLE_URL,
    config: {
      stages: [
        {
          name: 'build',
          steps: [
            { name: 'pack', image: 'cloudyard/git', commands: ['git archive -o shop.tar HEAD'] },
          ],
        },
        {
          name: 'check',
          steps: [{ name: 'list', image: 'cloudyard/toolbox', commands: ['tar tf shop.tar'] }],
        },
      ],
    },
  },
};

export class PipelineDto extends OwnedDto {
  @Out('Unique in the tenant.', 'shop') name!: string;
  @Out('The repository that runs check out.', EXAMPLE_URL) repository_url!: string;
  @Out('The branch that it follows.', 'main') branch!: string;
  @Out('The secret that holds its token.', EXAMPLE_ID, optional) git_token_secret_id?: string;
  @Out('The user name that is sent with the token.', 'deploy', optional) git_username?: string;
  @Out('The secret that holds its SSH key.', EXAMPLE_ID, optional) git_ssh_key_secret_id?: string;
  @Out('The SSH servers that it trusts.', 'git.example.com ssh-ed25519 AAAAC3Nza…', optional)
  git_known_hosts?: string;
  @Out('Whether it has a webhook secret.', true) webhook_enabled!: boolean;
  @Out('The VPC that steps run in.', EXAMPLE_ID) vpc_id!: string;
  @Out('What a run does. Secrets and groups are named by id.', PipelineConfigDto)
  config!: PipelineConfigDto;
  @Out('`DELETED` while its last run is being stopped.', 'ACTIVE', { enum: PIPELINE_STATUSES })
  status!: string;
  @Out('Counts the changes that users have made.', 1) version!: number;
  @Out('When a user last changed it.', EXAMPLE_TIME) updated_at!: Date;
}

export const presentPipeline = (pipeline: Pipeline): PipelineDto =>
  presentOwned(pipeline, {
    name: pipeline.name,
    repository_url: pipeline.definition.repositoryUrl,
    branch: pipeline.definition.branch,
    git_token_secret_id: pipeline.definition.gitTokenSecretId,
    git_username: pipeline.definition.gitUsername,
    git_ssh_key_secret_id: pipeline.definition.gitSshKeySecretId,
    git_known_hosts: pipeline.definition.gitKnownHosts,
    webhook_enabled: pipeline.sealedWebhookSecret !== null,
    vpc_id: pipeline.definition.vpcId,
    config: shownConfigOf(pipeline.definition.config),
    status: statusOf(pipeline),
    version: pipeline.version,
    updated_at: pipeline.updatedAt,
  });
