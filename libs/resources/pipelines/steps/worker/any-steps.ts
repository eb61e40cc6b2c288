import { Injectable } from '@nestjs/common';
import type { RunContext } from '../../runs/worker/run-context.js';
import { isContainerStep, titleOf } from '../step.entity.js';
import type { Step } from '../step.entity.js';
import { BuildSteps } from './build-steps.js';
import { ContainerSteps } from './container-steps.js';
import { DeploySteps } from './deploy-steps.js';
import { RolloutSteps } from './rollout-steps.js';

/** Advances a step of any kind. */
@Injectable()
export class AnySteps {
  constructor(
    private readonly containerSteps: ContainerSteps,
    private readonly buildSteps: BuildSteps,
    private readonly deploySteps: DeploySteps,
    private readonly rolloutSteps: RolloutSteps,
  ) {}

  advance(context: RunContext, step: Step): Promise<void> {
    const { rollout, build, deploy } = step.spec;
    if (rollout) return this.rolloutSteps.advance(context, step, rollout);
    if (build) return this.buildSteps.advance(context, step, build);
    if (deploy) return this.deploySteps.advance(context, step, deploy);
    if (isContainerStep(step)) return this.containerSteps.advance(context, step);
    throw new Error(`The step ${titleOf(step)} has no image, build, deploy or rollout.`);
  }
}
