import { LogCollector } from '../logs/worker/log-collector.js';
import { RunAdmission } from '../runs/worker/run-admission.js';
import { RunCleanup } from '../runs/worker/run-cleanup.js';
import { RunReconciler } from '../runs/worker/run.reconciler.js';
import { ContainerSteps } from '../steps/worker/container-steps.js';
import { RolloutSteps } from '../steps/worker/rollout-steps.js';
import { StepLauncher } from '../steps/worker/step-launcher.js';
import { StepRecorder } from '../steps/worker/step-recorder.js';
import { BuildSteps } from '../steps/worker/build-steps.js';
import { WorkspaceContexts } from '../steps/worker/workspace-contexts.js';
import { DeploySteps } from '../steps/worker/deploy-steps.js';
import { AnySteps } from '../steps/worker/any-steps.js';

export const PROVIDERS = [
  RunReconciler,
  RunAdmission,
  RunCleanup,
  StepRecorder,
  StepLauncher,
  ContainerSteps,
  AnySteps,
  BuildSteps,
  DeploySteps,
  WorkspaceContexts,
  RolloutSteps,
  LogCollector,
];
