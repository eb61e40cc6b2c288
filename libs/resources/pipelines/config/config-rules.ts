// What a config must satisfy beyond the types of its fields, and what follows from one.
import { invalidField, quote } from '#platform';
import { IMAGE } from '#resources/instances';
import type { PipelineConfigDto, PipelineStepConfigDto } from './config.dto.js';
import type { Recipe } from '../pipeline.entity.js';

const MAX_STEPS = 50;
const MAX_CONFIG_BYTES = 256 * 1024;
const CONTAINER_FIELDS = [
  ...(['image', 'commands', 'environment', 'secrets'] as const),
  ...(['registry_auth', 'instance_type'] as const),
];

export interface SecretRef {
  secret_id: string;
  version?: number;
}

export const stepsOf = ({ stages }: PipelineConfigDto): PipelineStepConfigDto[] =>
  stages.flatMap(({ steps }) => steps);

/** Every mention of a secret in a config. They are its own objects, not copies. */
export const secretRefsOf = (config: PipelineConfigDto): SecretRef[] => [
  ...(config.secrets ?? []),
  ...stepsOf(config).flatMap((step) => [...(step.secrets ?? []), step.registry_auth ?? []].flat()),
];

/** What a pipeline and its runs call a secret that they hold. */
export const keyOf = ({ secret_id, version }: SecretRef): string =>
  `${secret_id}@${version ?? 'latest'}`;

export function heldBy({ config, gitTokenSecretId }: Recipe): Map<string, SecretRef> {
  const token = gitTokenSecretId ? [{ secret_id: gitTokenSecretId }] : [];
  return new Map([...token, ...secretRefsOf(config)].map((ref) => [keyOf(ref), ref]));
}

export const factsOf = (run: { commitHash: string; number: number }): Record<string, string> => ({
  CLOUDYARD_COMMIT: run.commitHash,
  CLOUDYARD_SHORT_COMMIT: run.commitHash.slice(0, 7),
  CLOUDYARD_RUN_NUMBER: `${run.number}`,
});

export const filledIn = (image: string, facts: Record<string, string>): string =>
  image.replace(
    /\$(?:\{(CLOUDYARD_\w+)\}|(CLOUDYARD_\w+))/g,
    (whole, braced?: string, bare?: string) => facts[braced ?? bare ?? ''] ?? whole,
  );

export function assertSound(config: PipelineConfigDto): void {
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
  const twice = names.find((name, at) => names.indexOf(name) < at);
  if (twice) throw invalidField(path, `must not have two named ${quote(twice)}`);
}

function assertStep(step: PipelineStepConfigDto, path: string): void {
  if (step.rollout) {
    const stray = CONTAINER_FIELDS.find((field) => step[field] !== undefined);
    if (stray) throw invalidField(`${path}.${stray}`, 'cannot be given together with rollout');
    const { image } = step.rollout;
    const facts = factsOf({ commitHash: 'a'.repeat(40), number: 1 });
    if (IMAGE.test.test(filledIn(image, facts))) return;
    const known = Object.keys(facts).join(', $');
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
