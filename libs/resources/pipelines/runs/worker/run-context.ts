import type { Owner } from '#drivers';
import type { Run } from '#reconcile';
import { RUN } from '../run.entity.js';
import type { PipelineRun } from '../run.entity.js';
import type { Step } from '../../steps/step.entity.js';
import { runVariablesOf } from '../../config/config-rules.js';
import { currentContext, withContext } from '#platform';

/**
 * The state of one reconcile of a pipeline run, which every step receives. It is mutable, and lasts
 * for that one reconcile: `StepRecorder` applies each committed write to `steps`.
 */
export interface RunContext {
  /** The ledger's run of the reconciler, which fences writes. */
  ledgerRun: Run;
  run: PipelineRun;
  steps: Step[];
  /** The values of the run's secrets, by `secretKeyOf`. They are decrypted when first asked for. */
  secrets(): Promise<Map<string, string>>;
}

export const workspaceOf = (run: PipelineRun): Owner => ({ kind: RUN.name, id: run.id });

export const ownerOf = ({ runId, number }: Step): Owner => ({
  kind: `${RUN.name}.step${number}`,
  id: runId,
});

/** The variables that a step's texts may name, with the images that earlier stages have built. */
export function variablesOf({ run, steps }: RunContext, { stageNumber }: Step) {
  const built = steps
    .filter((step) => step.stageNumber < stageNumber)
    .flatMap(({ spec, build }) =>
      spec.build && build?.image ? { name: spec.build.name, image: build.image } : [],
    );
  return runVariablesOf(run, built);
}

/** Runs `work` with the permissions of whoever saved the pipeline. */
export function asAuthor<T>({ run }: RunContext, work: () => T): T {
  const actor = { ...run.definition.author, tenantId: run.tenantId, isOperator: false };
  return withContext({ ...currentContext(), actor }, work);
}
