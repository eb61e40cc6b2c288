// What a config must satisfy beyond the types of its fields, and what follows from one.
import { invalidField, quote } from '#platform';
import { IMAGE } from '#resources/instances';
import type { PipelineConfigDto, PipelineStepConfigDto } from './config.dto.js';
import type { PipelineDefinition } from '../pipeline.entity.js';
import { checkBuildOptions } from '#resources/builds';
import { isSshUrl } from '../pipeline-fields.js';

const MAX_STEPS = 50;
const MAX_CONFIG_BYTES = 256 * 1024;
const CONTAINER_FIELDS = ['image', 'commands', 'environment', 'secrets', 'registry_auth'] as const;
/** The fields that a step of each other kind has no use for. */
const UNUSED_BY = {
  build: [...CONTAINER_FIELDS, 'deploy'],
  rollout: [...CONTAINER_FIELDS, 'instance_type', 'build', 'deploy'],
  deploy: ['image', 'commands', 'registry_auth', 'instance_type'],
} as const;
const ANY_IMAGE = `image@sha256:${'a'.repeat(64)}`;

export interface SecretRef {
  secret_id: string;
  version?: number;
}

export const stepsOf = ({ stages }: PipelineConfigDto): PipelineStepConfigDto[] =>
  stages.flatMap(({ steps }) => steps);

/** Every reference to a secret in a config. These are the config's own objects, and not copies. */
export const secretRefsOf = (config: PipelineConfigDto): SecretRef[] => [
  ...(config.secrets ?? []),
  ...(config.previews?.secrets ?? []),
  ...stepsOf(config).flatMap((step) =>
    [
      step.secrets ?? [],
      step.build?.secrets ?? [],
      step.build?.registries ?? [],
      step.registry_auth ?? [],
    ].flat(),
  ),
];

/** The key under which a pipeline and its runs hold a secret. */
export const secretKeyOf = ({ secret_id, version }: SecretRef): string =>
  `${secret_id}@${version ?? 'latest'}`;

export function secretsUsedBy({
  config,
  gitTokenSecretId,
  gitSshKeySecretId,
}: PipelineDefinition): Map<string, SecretRef> {
  const logins = [gitTokenSecretId, gitSshKeySecretId].flatMap((id) =>
    id ? { secret_id: id } : [],
  );
  return new Map([...logins, ...secretRefsOf(config)].map((ref) => [secretKeyOf(ref), ref]));
}

/** The image of an earlier stage's build step. */
export interface BuiltImage {
  name: string;
  image: string;
}

const imageVariableOf = (name: string) =>
  `CLOUDYARD_IMAGE_${name.toUpperCase().replace(/[^A-Z\d]/g, '_')}`;

/** @param built is in the order of the config. Of two with one name, the later counts. */
export const runVariablesOf = (
  run: { commitHash: string; number: number },
  built: BuiltImage[] = [],
): Record<string, string> => ({
  CLOUDYARD_COMMIT: run.commitHash,
  CLOUDYARD_SHORT_COMMIT: run.commitHash.slice(0, 7),
  CLOUDYARD_RUN_NUMBER: `${run.number}`,
  ...Object.fromEntries(
    built.flatMap(({ name, image }) => [
      ['CLOUDYARD_IMAGE', image],
      [imageVariableOf(name), image],
    ]),
  ),
});

export const expandVariables = (image: string, variables: Record<string, string>): string =>
  image.replace(
    /\$(?:\{CLOUDYARD_\w+\}|CLOUDYARD_\w+)/g,
    (reference) => variables[reference.replace(/[${}]/g, '')] ?? reference,
  );

export function assertValidConfig(config: PipelineConfigDto): void {
  const count = stepsOf(config).length;
  if (count === 0 && !config.previews) {
    throw invalidField('config.stages', 'must have a stage with at least one step');
  }
  if (count > MAX_STEPS) {
    throw invalidField('config.stages', `must have at most ${MAX_STEPS} steps, not ${count}`);
  }
  if (Buffer.byteLength(JSON.stringify(config)) > MAX_CONFIG_BYTES) {
    const fault = `must be at most ${MAX_CONFIG_BYTES} bytes. Put long scripts in the repository`;
    throw invalidField('config', fault);
  }
  assertVariables(config, 'config');
  assertVariables(config.previews ?? {}, 'config.previews');
  assertDistinct(config.stages, 'config.stages');
  config.stages.forEach(({ steps }, stageAt) => {
    const path = `config.stages[${stageAt}].steps`;
    if (steps.length === 0) throw invalidField(path, 'must have at least one step');
    assertDistinct(steps, path);
    const earlier = stepsOf({ stages: config.stages.slice(0, stageAt) });
    const built = earlier.flatMap(({ build }) => (build ? { ...build, image: ANY_IMAGE } : []));
    const variables = runVariablesOf({ commitHash: 'a'.repeat(40), number: 1 }, built);
    steps.forEach((step, at) => assertStep(step, `${path}[${at}]`, variables));
  });
}

export function assertValidLogin(definition: PipelineDefinition): void {
  const { repositoryUrl: url, gitTokenSecretId, gitSshKeySecretId, gitKnownHosts } = definition;
  if (gitTokenSecretId && !url.startsWith('http')) {
    const scheme = isSshUrl(url) ? 'an SSH address' : 'a git:// URL';
    throw invalidField('git_token_secret_id', `cannot be sent to ${scheme}: use https://`);
  }
  if (isSshUrl(url) && !gitSshKeySecretId) {
    throw invalidField('git_ssh_key_secret_id', 'is required for an SSH address');
  }
  if (gitSshKeySecretId && !/\S+\s+\S+\s+AAAA/.test(gitKnownHosts ?? '')) {
    const fault = 'must have what `ssh-keyscan` prints for the server, if there is an SSH key';
    throw invalidField('git_known_hosts', fault);
  }
}

function assertDistinct(named: { name: string }[], path: string): void {
  const names = named.map(({ name }) => name.toLowerCase());
  const duplicate = names.find((name, at) => names.indexOf(name) < at);
  if (duplicate) throw invalidField(path, `must not have two named ${quote(duplicate)}`);
}

function assertImage(image: string, path: string, variables: Record<string, string>): void {
  if (IMAGE.test.test(expandVariables(image, variables))) return;
  const known = Object.keys(variables).join(', $');
  const onVariables = image.includes('$') ? `, with no variable but $${known}` : '';
  throw invalidField(path, `must be ${IMAGE.means}${onVariables}, not ${quote(image)}`);
}

function assertWithout(step: PipelineStepConfigDto, path: string, kind: keyof typeof UNUSED_BY) {
  const conflicting = UNUSED_BY[kind].find((field) => step[field] !== undefined);
  if (conflicting)
    throw invalidField(`${path}.${conflicting}`, `cannot be given together with ${kind}`);
}

function assertStep(
  step: PipelineStepConfigDto,
  path: string,
  variables: Record<string, string>,
): void {
  if (step.rollout) {
    assertWithout(step, path, 'rollout');
    return assertImage(step.rollout.image, `${path}.rollout.image`, variables);
  }
  if (step.build) {
    assertWithout(step, path, 'build');
    checkBuildOptions(step.build, `${path}.build.`);
    return;
  }
  if (step.deploy) {
    assertWithout(step, path, 'deploy');
    return assertVariables(step, path);
  }
  if (!step.image)
    throw invalidField(
      `${path}.image`,
      'is required, unless it has a build, a deploy or a rollout',
    );
  assertImage(step.image, `${path}.image`, variables);
  if (!step.commands?.some((command) => command.trim())) {
    throw invalidField(`${path}.commands`, 'must have at least one command');
  }
  assertVariables(step, path);
}

function assertVariables(scope: Pick<PipelineConfigDto, 'environment' | 'secrets'>, path: string) {
  const taken = new Set(Object.keys(scope.environment ?? {}));
  for (const name of taken) {
    if (/^[A-Za-z_]\w*$/.test(name)) continue;
    const fault = `key ${quote(name)} must be letters, digits and _, and not start with a digit`;
    throw invalidField(`${path}.environment`, fault);
  }
  for (const { env } of scope.secrets ?? []) {
    if (taken.has(env))
      throw invalidField(`${path}.secrets`, `must not set ${env}, which is set already`);
    taken.add(env);
  }
}
