import { featureModule } from '#platform';
import { Configs } from './config/definitions.service.js';
import { PushDelivery } from './webhooks/delivery.entity.js';
import { Endings } from './runs/run-finisher.js';
import { LogChunk } from './logs/log-chunk.entity.js';
import { Pipeline } from './pipeline.entity.js';
import { PipelinesController } from './pipelines.controller.js';
import { PipelinesService } from './pipelines.service.js';
import { RunLogs } from './logs/run-logs.service.js';
import { PipelineRun } from './runs/run.entity.js';
import { PipelineRunsController } from './runs/runs.controller.js';
import { RunsService } from './runs/runs.service.js';
import { StepMeter } from './steps/steps.store.js';
import { Step } from './steps/step.entity.js';
import { WebhooksService } from './webhooks/webhooks.service.js';

export const PipelinesModule = featureModule('Pipelines', {
  entities: [Pipeline, PipelineRun, Step, LogChunk, PushDelivery],
  providers: [Endings, StepMeter],
  api: {
    controllers: [PipelinesController, PipelineRunsController],
    providers: [Configs, PipelinesService, RunLogs, RunsService, WebhooksService],
  },
  worker: async () => [
    (await import('./runs/worker/run.reconciler.js')).RunReconciler,
    (await import('./runs/worker/run-admission.js')).Slots,
    (await import('./steps/worker/step-recorder.js')).StepRecords,
    (await import('./steps/worker/step-launcher.js')).StepBuilder,
    (await import('./steps/worker/container-steps.js')).ContainerSteps,
    (await import('./steps/worker/rollout-steps.js')).RolloutSteps,
    (await import('./logs/worker/log-collector.js')).LogCollector,
  ],
});
