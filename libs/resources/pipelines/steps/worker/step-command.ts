// The entrypoint and the environment of a step's container.
import { CHECKOUT_SCRIPT, checkoutVariablesOf, COMMANDS_SCRIPT } from '#drivers';
import { VPC_API_ADDRESS } from '#platform';
import { secretKeyOf } from '../../config/config-rules.js';
import type { SecretRef } from '../../config/config-rules.js';
import type { PipelineConfigDto } from '../../config/config.dto.js';
import type { PipelineRun } from '../../runs/run.entity.js';
import type { RunContext } from '../../runs/worker/run-context.js';
import { isCheckout } from '../step.entity.js';
import type { Step } from '../step.entity.js';
import { variablesOf } from '../../runs/worker/run-context.js';

export const WORKSPACE = '/workspace';

type Secrets = Map<string, string>;
type Variables = [name: string, value: string][];

/**
 * These make Docker's init signal the commands too, and make git trust a checkout that root owns.
 */
const BASE_VARIABLES = Object.entries({
  TINI_KILL_PROCESS_GROUP: '1',
  GIT_CONFIG_COUNT: '1',
  GIT_CONFIG_KEY_0: 'safe.directory',
  GIT_CONFIG_VALUE_0: WORKSPACE,
});

export function secretValueOf(secrets: Secrets, ref: SecretRef): string {
  const value = secrets.get(secretKeyOf(ref));
  if (value === undefined) throw new Error(`The run does not hold the secret ${ref.secret_id}`);
  return value;
}

export function commandOf(context: RunContext, step: Step, secrets: Secrets) {
  // A script that was saved on Windows would otherwise fail in ways that do not name the cause.
  const commands = (step.spec.commands ?? []).map((command) =>
    command.replace(/^\uFEFF|\r(?=\n|$)/g, ''),
  );
  const [script, variables] = isCheckout(step)
    ? [CHECKOUT_SCRIPT, checkoutVariables(context.run, secrets)]
    : [COMMANDS_SCRIPT, stepVariables(context, step, secrets)];
  return {
    entrypoint: ['/bin/sh', '-c', script, 'sh', ...commands],
    env: [...new Map([...BASE_VARIABLES, ...variables])].map(([name, value]) => `${name}=${value}`),
  };
}

function checkoutVariables({ definition, commitHash }: PipelineRun, secrets: Secrets): Variables {
  const valueOf = (id?: string) => id && secretValueOf(secrets, { secret_id: id });
  return Object.entries(
    checkoutVariablesOf({
      url: definition.repositoryUrl,
      login: definition.gitUsername,
      token: valueOf(definition.gitTokenSecretId),
      sshKey: valueOf(definition.gitSshKeySecretId),
      knownHosts: definition.gitKnownHosts,
      branch: definition.branch,
      commit: commitHash,
      depth: definition.config.fetch_depth ?? 1,
      withSubmodules: definition.config.submodules,
    }),
  );
}

/** If two variables have the same name, the later one wins. */
export function stepVariables(context: RunContext, step: Step, secrets: Secrets): Variables {
  const { run } = context;
  const given = (scope: Pick<PipelineConfigDto, 'environment' | 'secrets'>): Variables => [
    ...Object.entries(scope.environment ?? {}),
    ...(scope.secrets ?? []).map((ref): [string, string] => [ref.env, secretValueOf(secrets, ref)]),
  ];
  const builtIn = {
    ...variablesOf(context, step),
    CI: 'true',
    CLOUDYARD_BRANCH: run.definition.branch,
    CLOUDYARD_PIPELINE_ID: run.pipelineId,
    CLOUDYARD_RUN_ID: run.id,
    CLOUDYARD_API_URL: `http://${VPC_API_ADDRESS}`,
  };
  return [...Object.entries(builtIn), ...given(run.definition.config), ...given(step.spec)];
}
