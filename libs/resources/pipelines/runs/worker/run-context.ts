import type { Owner } from '#drivers';
import type { Run } from '#reconcile';
import { RUN } from '../run.entity.js';
import type { PipelineRun } from '../run.entity.js';
import type { Step } from '../../steps/step.entity.js';

/** All that one turn knows of a run. Whatever writes to a row updates this too. */
export interface Scene {
  turn: Run;
  run: PipelineRun;
  steps: Step[];
  /** The values of the run's secrets, by `keyOf`. They are opened when first asked for. */
  secrets(): Promise<Map<string, string>>;
}

export const workspaceOf = (run: PipelineRun): Owner => ({ kind: RUN.name, id: run.id });

export const ownerOf = ({ runId, number }: Step): Owner => ({
  kind: `${RUN.name}.step${number}`,
  id: runId,
});
