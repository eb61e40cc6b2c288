// What a config must satisfy beyond the types of its fields, and what follows from one.
import { invalidField, quote } from '#platform';
import { IMAGE } from '#resources/instances';
import type { PipelineConfigDto, PipelineStepConfigDto } from './config.dto.js';
import type { PipelineDefinition } from '../pipeline.entity.js';

const MAX_STEPS = 50;
const MAX_CONFIG_BYTES = 256 * 1024;
const CONTAINER_FIELDS = [
  'image',
  'commands',
  'environment',
  'secrets',
  'registry_auth',
  'instance_type',
] as const;

export interface SecretRef {
  secret_id: string;
  version?: number;
}

export const stepsOf = ({ stages }: PipelineConfigDto): PipelineStepConfigDto[] =>
  stages.flatMap(({ steps }) => steps);

/** Every reference to a secret in a config. These are the config's own objects, and not copies. */
export const secretRefsOf = (config: PipelineConfigDto): SecretRef[] => [
  ...(config.secrets ?? []),
  ...stepsOf(config).flatMap((step) => [...(step.secrets ?? []), step.registry_auth ?? []].flat()),
];

/** The key under which a pipeline and its runs hold a secret. */
export const secretKeyOf = ({ secret_id, version }: SecretRef): string =>
  `${secret_id}@${version ?? 'latest'}`;

export function secretsUsedBy({
  config,
  gitTokenSecretId,
}: PipelineDefinition): Map<string, SecretRef> {
  const token = gitTokenSecretId ? [{ secret_id: gitTokenSecretId }] : [];
  return new Map([...token, ...secretRefsOf(config)].map((ref) => [secretKeyOf(ref), ref]));
}

export const runVariablesOf = (run: {
  commitHash: string;
  number: number;
}): Record<string, string> => ({
  CLOUDYARD_COMMIT: run.commitHash,
  CLOUDYARD_SHORT_COMMIT: run.commitHash.slice(0, 7),
  CLOUDYARD_RUN_NUMBER: `${run.number}`,
});

export const expandVariables = (image: string, variables: Record<string, string>): string =>
  image.replace(
    /\$(?:\{CLOUDYARD_\w+\}|CLOUDYARD_\w+)/g,
    (reference) => variables[reference.replace(/[${}]/g, '')] ?? reference,
  );

export function assertValidConfig(config: PipelineConfigDto): void {
  const count = stepsOf(config).length;
  if (count === 0) throw invalidField('config.stages', 'must have a stage with at least one step');
  if (count > MAX_STEPS) {
    throw invalidField('config.stages', `must have at most ${MAX_STEPS} steps, not ${count}`);
  }
  if (Buffer.byteLength(JSON.stringify(config)) > MAX_CONFIG_BYTES) {
    const fault = `must be at most ${MAX_CONFIG_BYTES} bytes. Put long scripts in the repository`;
    throw invalidField('config', fault);
  }
  assertVariables(config, 'config');
  assertDistinct(config.stages, 'config.stages');
  config.stages.forEach(({ steps }, stageAt) => {
    const path = `config.stages[${stageAt}].steps`;
    if (steps.length === 0) throw invalidField(path, 'must have at least one step');
    assertDistinct(steps, path);
    steps.forEach((step, at) => assertStep(step, `${path}[${at}]`));
  });
}

function assertDistinct(named: { name: string }[], path: string): void {
  const names = named.map(({ name }) => name.toLowerCase());
  const duplicate = names.find((name, at) => names.indexOf(name) < at);
  if (duplicate) throw invalidField(path, `must not have two named ${quote(duplicate)}`);
}

function assertStep(step: PipelineStepConfigDto, path: string): void {
  if (step.rollout) {
    const conflicting = CONTAINER_FIELDS.find((field) => step[field] !== undefined);
    if (conflicting)
      throw invalidField(`${path}.${conflicting}`, 'cannot be given together with rollout');
    const { image } = step.rollout;
    const variables = runVariablesOf({ commitHash: 'a'.repeat(40), number: 1 });
    if (IMAGE.test.test(expandVariables(image, variables))) return;
    const known = Object.keys(variables).join(', $');
    const fault = `must be ${IMAGE.means}, with no variable but $${known}, not ${quote(image)}`;
    throw invalidField(`${path}.rollout.image`, fault);
  }
  if (!step.image) throw invalidField(`${path}.image`, 'is required, unless it has a rollout');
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
