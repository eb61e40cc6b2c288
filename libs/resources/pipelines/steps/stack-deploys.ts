import type { PipelineDeployDto } from '../config/config.dto.js';
import type { Completion } from '../runs/run.entity.js';

export interface DeployOrder extends PipelineDeployDto {
  /** The digest of the context that has the application's files. */
  context: string;
  commit: string;
  variables: Map<string, string>;
}

export interface PreparedDeploy {
  warnings: string[];
  /** Starts the run in the caller's transaction, and resolves to its id. */
  start(): Promise<string>;
}

export interface DeployProgress {
  /** What there is to say of each step that has ended, by the step's index. */
  reports: Map<number, string[]>;
  reason: string | null;
  end?: Completion;
}

/**
 * How a pipeline deploys a stack. A stack can define a pipeline, so this folder may not import that
 * one, which provides this class. A deploy that can never start rejects with an `ApiError`.
 */
export abstract class StackDeploys {
  /** It reads files, so call it outside a transaction. */
  abstract prepare(order: DeployOrder): Promise<PreparedDeploy>;
  /** @param reported are the steps to leave out of `reports`. */
  abstract progressOf(runId: string, reported: number[]): Promise<DeployProgress>;
  abstract cancel(runId: string): Promise<void>;
}
