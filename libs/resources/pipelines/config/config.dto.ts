import {
  Flag,
  Int,
  Name,
  Nested,
  NestedList,
  OneOf,
  Ref,
  Refuses,
  STACK_LABEL,
  Text,
  TextList,
  TextMap,
} from '#platform';
import { SecretReferenceDto, TYPE_IDS } from '#resources/instances';
import { BuildOptionsDto } from '#resources/builds';

export const DEFAULT_TIMEOUT_SECONDS = 3600;
export const DEFAULT_INSTANCE_TYPE = 'basic-2';
export const MAX_SECRETS = 32;

// No field has a default, so that a config reads back as it was sent.
const optional = { optional: true };

const Timeout = (about: string) =>
  Int(about, 600, { min: 1, max: 86_400, zeroIsUnset: true, ...optional });
const Environment = (about: string) => TextMap(about, { NODE_ENV: 'test' }, optional);
const Secrets = (about: string) =>
  NestedList(`${about} Needs \`secret:read\`.`, SecretReferenceDto, {
    maxItems: MAX_SECRETS,
    ...optional,
  });

const TIMEOUT = { names: /^timeout(minutes)?$/, fault: 'is not a field here: use timeout_seconds' };
const ENV = { names: /^(env|envvars|variables)$/, fault: 'is not a field here: use environment' };

@Refuses({ names: /^password$/, fault: 'must be stored as a secret, and given as secret_id' })
export class PipelineRegistryAuthDto {
  @Text('The account.', 'deploy', { min: 1, max: 256 }) username!: string;
  @Ref('The secret that is its password or token.', 'registry-token') secret_id!: string;
}

export class PipelineRolloutDto {
  @Ref('The scaling group. Needs `asg:update`.', 'web') group_id!: string;
  @Text(
    "The group's new image, in which `$CLOUDYARD_COMMIT`, `$CLOUDYARD_SHORT_COMMIT`, `$CLOUDYARD_RUN_NUMBER` and `$CLOUDYARD_IMAGE` are filled in.",
    'registry.example.com/team/shop:$CLOUDYARD_COMMIT',
    { max: 256 },
  )
  image!: string;
}

const STACK_NAME = { max: 30, pattern: STACK_LABEL };

class StackSourceDto {
  @Text("The application's name.", 'shop', STACK_NAME) name!: string;
  @Text('Its stack file or Compose file. By default as `cloudyard deploy` finds it.', '', {
    max: 1024,
    ...optional,
  })
  file?: string;
  @Flag('Deploys without the Compose keys that cannot be honoured.', optional)
  ignore_unsupported?: boolean;
}

export class PipelineDeployDto extends StackSourceDto {
  @Text('Gives the resources names and a VPC of their own.', '', {
    ...STACK_NAME,
    max: 16,
    ...optional,
  })
  environment?: string;
  @Text('The value of `${DOMAIN}`.', '', { max: 253, ...optional }) domain?: string;
  @Flag('Deletes what has left the file, unless it holds data.', optional) prune?: boolean;
}

export class PipelinePreviewsDto extends StackSourceDto {
  @Text("Each preview's host is under this. By default the apps domain.", '', {
    max: 200,
    ...optional,
  })
  parent_domain?: string;
  @Environment("The stack's variables. A preview gets none of the pipeline's.")
  environment?: Record<string, string>;
  @Secrets('Variables that a fork gets only once it is approved.') secrets?: SecretReferenceDto[];
  @Int('A group with no request for this long sleeps. By default 600.', 600, {
    min: 1,
    max: 3600,
    ...optional,
  })
  sleep_after_seconds?: number;
  @Int('Further pull requests get no preview. By default 10.', 10, {
    min: 1,
    max: 100,
    ...optional,
  })
  max_previews?: number;
}

@Refuses(ENV, TIMEOUT, {
  names: /^(command|cmd|script|run)$/,
  fault: 'is not a field here: use commands',
})
export class PipelineStepConfigDto {
  @Name('Unique in its stage.', 'unit') name!: string;
  @Text(
    'The image that the step runs in, which may be `$CLOUDYARD_IMAGE`. It needs `/bin/sh`.',
    'cloudyard/toolbox',
    {
      max: 256,
      ...optional,
    },
  )
  image?: string;
  @TextList('Run in order by one shell, in `/workspace`, until one fails.', ['ls'], {
    maxItems: 100,
    each: { max: 32_000, verbatim: true },
    ...optional,
  })
  commands?: string[];
  @Nested(
    'Rolls out an image to a scaling group, in place of `image` and `commands`.',
    PipelineRolloutDto,
    optional,
  )
  rollout?: PipelineRolloutDto;
  @Nested(
    'Builds an image from the workspace, in place of `image` and `commands`. Needs `build:run`.',
    BuildOptionsDto,
    optional,
  )
  build?: BuildOptionsDto;
  @Nested(
    "Deploys the workspace as a stack, with the step's variables, in place of `image` and `commands`. Needs `stack:apply`.",
    PipelineDeployDto,
    optional,
  )
  deploy?: PipelineDeployDto;
  @Environment("Environment variables, which override the pipeline's.") environment?: Record<
    string,
    string
  >;
  @Secrets('Secrets for this step alone.') secrets?: SecretReferenceDto[];
  @Nested('For an image in a private registry.', PipelineRegistryAuthDto, optional)
  registry_auth?: PipelineRegistryAuthDto;
  @OneOf(`Its CPU and memory limits. By default ${DEFAULT_INSTANCE_TYPE}.`, TYPE_IDS, optional)
  instance_type?: string;
  @Timeout("The step's time limit, from its start. By default only the run's applies.")
  timeout_seconds?: number;
}

export class PipelineStageDto {
  @Name('Unique in the pipeline.', 'test') name!: string;
  @NestedList("The stage's steps, which run in parallel.", PipelineStepConfigDto, { maxItems: 10 })
  steps!: PipelineStepConfigDto[];
}

@Refuses(ENV, TIMEOUT, { names: /^steps$/, fault: 'must be inside one of stages' })
export class PipelineConfigDto {
  @NestedList('The stages, which run in order until one fails.', PipelineStageDto, { maxItems: 20 })
  stages!: PipelineStageDto[];
  @Environment('Variables of every step.') environment?: Record<string, string>;
  @Secrets('Secrets of every step.') secrets?: SecretReferenceDto[];
  @Timeout(`The time limit of a whole run, from its start. By default ${DEFAULT_TIMEOUT_SECONDS}.`)
  timeout_seconds?: number;
  @Int('How many commits to fetch: by default 1, and 0 for all, with tags.', 1, {
    min: 0,
    max: 1_000_000,
    ...optional,
  })
  fetch_depth?: number;
  @Flag('Checks out submodules too, and theirs.', optional) submodules?: boolean;
  @Nested(
    'Gives each pull request to the branch a preview. Needs `stack:apply` and `stack:delete`.',
    PipelinePreviewsDto,
    optional,
  )
  previews?: PipelinePreviewsDto;
}
