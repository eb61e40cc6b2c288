import {
  EXAMPLE_ID,
  EXAMPLE_TIME,
  Flag,
  Int,
  maySeeVariables,
  NestedList,
  OneOf,
  Out,
  OwnedDto,
  PageQuery,
  presentOwned,
  Ref,
  Refuses,
  Text,
  TextMap,
  withHiddenValues,
} from '#platform';
import { EXAMPLE_IMAGE, IMAGE_NAME } from '#resources/images';
import { TYPE_IDS } from '#resources/instances';
import { Observed, ObservedDto, observeUnversioned } from '#resources/model';
import { BUILD_STATUSES, healthOf } from './build.entity.js';
import type { Build } from './build.entity.js';

export const DEFAULT_INSTANCE_TYPE = 'standard-1';
export const DEFAULT_TIMEOUT_SECONDS = 3600;
export const CONTEXT_DIGEST = { test: /^[\da-f]{64}$/, means: 'a SHA-256 in lower-case hex' };

const EXAMPLE_CONTEXT = '9f86d081'.repeat(8);
const EXAMPLE_COMMIT = 'da1560886d4f094c3e6c9ef40349f7d38b5d27d7';
const WORD = { test: /^\w[\w.-]*$/, means: 'letters, digits and _, with . or - after the first' };
const REGISTRY = {
  test: /^[a-z\d][a-z\d.-]*(:\d+)?$/,
  means: 'a host name in lower case, with an optional port',
};
const optional = { optional: true };

export class BuildSecretDto {
  @Text('The `id` in `RUN --mount=type=secret,id=…`.', 'npmrc', { max: 64, pattern: WORD })
  id!: string;
  @Ref('The secret that is its value.', 'npm-token') secret_id!: string;
}

@Refuses({ names: /^password$/, fault: 'must be stored as a secret, and given as secret_id' })
export class BuildRegistryDto {
  @Text("The registry, as images' names have it, or `docker.io`.", 'registry.example.com', {
    max: 256,
    pattern: REGISTRY,
  })
  host!: string;
  @Text('The account.', 'deploy', { min: 1, max: 256 }) username!: string;
  @Ref('The secret that is its password or token.', 'registry-token') secret_id!: string;
}

/** How a context is built. No field has a default, so a request can also be written in code. */
@Refuses({ names: /^(buildargs?|arguments)$/, fault: 'is not a field here: use args' })
export class BuildOptionsDto {
  @Text("The image's name in the store.", 'shop', { max: 100, pattern: IMAGE_NAME }) name!: string;
  @Text('The folder inside the context to build. By default its root.', '.', {
    max: 1024,
    ...optional,
  })
  path?: string;
  @Text(
    'Relative to `path`. By default `Dockerfile`, or else one that is generated for Node.js or Python.',
    'Dockerfile',
    { max: 1024, ...optional },
  )
  dockerfile?: string;
  @Text('The stage to build. By default the last.', '', { max: 128, pattern: WORD, ...optional })
  target?: string;
  @TextMap("Values for `ARG`. The image's history shows them.", { VERSION: '1.2' }, optional)
  args?: Record<string, string>;
  @NestedList('Secrets that `RUN` can mount. Needs `secret:read`.', BuildSecretDto, {
    maxItems: 32,
    ...optional,
  })
  secrets?: BuildSecretDto[];
  @NestedList('Logins for private images in `FROM`. Needs `secret:read`.', BuildRegistryDto, {
    maxItems: 8,
    ...optional,
  })
  registries?: BuildRegistryDto[];
  @Flag('Empties the layer cache first.', optional) no_cache?: boolean;
}

export class CreateBuildDto extends BuildOptionsDto {
  @Text('The digest of an uploaded context.', EXAMPLE_CONTEXT, { max: 64, pattern: CONTEXT_DIGEST })
  context!: string;
  @Ref('The VPC that it runs in. By default the one named `default`.', '', optional)
  vpc_id?: string;
  @Text('Builds with different scopes share no layer cache.', '', { max: 256, ...optional })
  cache_scope?: string;
  @Flag("For code that is not trusted: it cannot use the tenant's stored images.", optional)
  no_stored_images?: boolean;
  @Text('The commit that the context is from, for the record.', '', { max: 64, ...optional })
  commit?: string;
  @OneOf(`Its CPU and memory limits. By default ${DEFAULT_INSTANCE_TYPE}.`, TYPE_IDS, optional)
  instance_type?: string;
  @Int(`Its time limit, from this request. By default ${DEFAULT_TIMEOUT_SECONDS}.`, 600, {
    min: 1,
    max: 86_400,
    zeroIsUnset: true,
    ...optional,
  })
  timeout_seconds?: number;
}

export class BuildsQuery extends PageQuery {
  @Text('Only the builds of this image.', 'shop', { max: 100, ...optional }) name?: string;
}

export class BuildContextDto {
  @Out('The SHA-256 of its bytes.', EXAMPLE_CONTEXT) digest!: string;
  @Out('Its size as it was uploaded.', 20_480) size_bytes!: number;
}

export class BuildDto extends OwnedDto {
  @Out("Its image's name in the store.", 'shop') name!: string;
  @Out('The digest of its context.', EXAMPLE_CONTEXT) context!: string;
  @Out('The folder inside the context that it builds.', '.') path!: string;
  @Out('The Dockerfile that was asked for.', 'Dockerfile', optional) dockerfile?: string;
  @Out('The stage that was asked for.', 'runtime', optional) target?: string;
  @Out('Its values for `ARG`.', { VERSION: '1.2' }) args!: Record<string, string>;
  @Out('The secrets that it can mount.', [BuildSecretDto]) secrets!: BuildSecretDto[];
  @Out('The VPC that it runs in.', EXAMPLE_ID) vpc_id!: string;
  @Out('The scope of its layer cache.', '') cache_scope!: string;
  @Out('The commit that its context is from.', EXAMPLE_COMMIT, optional) commit?: string;
  @Out('Its CPU and memory limits.', DEFAULT_INSTANCE_TYPE) instance_type!: string;
  @Out('Its time limit.', DEFAULT_TIMEOUT_SECONDS) timeout_seconds!: number;
  @Out('A build ends only once its container is gone.', 'RUNNING', { enum: BUILD_STATUSES })
  status!: (typeof BUILD_STATUSES)[number];
  @Out('What it is doing or waiting for, or why it did not succeed.', '') status_reason!: string;
  @Out('Once it has succeeded, its image.', EXAMPLE_IMAGE, optional) image?: string;
  @Out('Once it has succeeded, the TCP ports that its image exposes.', [3000], optional)
  exposed_ports?: number[];
  @Out('When its container started.', EXAMPLE_TIME, optional) started_at?: Date;
  @Out('When it ended.', EXAMPLE_TIME, optional) finished_at?: Date;
  @Observed() observed!: ObservedDto;
}

export function presentBuild(build: Build): BuildDto {
  const { spec } = build;
  const result = build.status === 'SUCCEEDED' ? build : undefined;
  return presentOwned(build, {
    name: build.name,
    context: spec.context,
    path: spec.path || '.',
    dockerfile: spec.dockerfile,
    target: spec.target,
    args: maySeeVariables('build') ? spec.args : withHiddenValues(spec.args),
    secrets: spec.secrets,
    vpc_id: build.vpcId,
    cache_scope: build.cacheScope,
    commit: build.commit ?? undefined,
    instance_type: spec.instanceType,
    timeout_seconds: spec.timeoutSeconds,
    status: build.status,
    status_reason: build.statusReason ?? '',
    image: result?.image ?? undefined,
    exposed_ports: result?.exposedPorts ?? undefined,
    started_at: build.startedAt ?? undefined,
    finished_at: build.finishedAt ?? undefined,
    observed: observeUnversioned(build, healthOf(build)),
  });
}
