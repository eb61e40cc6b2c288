import { featureModule } from '#platform';
import { DefinitionsService } from './config/definitions.service.js';
import { LogChunk } from './logs/log-chunk.entity.js';
import { LogChunksStore } from './logs/log-chunks.store.js';
import { RunLogsService } from './logs/run-logs.service.js';
import { Pipeline } from './pipeline.entity.js';
import { PipelinesController } from './pipelines.controller.js';
import { PipelinesService } from './pipelines.service.js';
import { PipelinesStore } from './pipelines.store.js';
import { RunCreator } from './runs/run-creator.js';
import { RunFinisher } from './runs/run-finisher.js';
import { PipelineRun } from './runs/run.entity.js';
import { PipelineRunsController } from './runs/runs.controller.js';
import { RunsService } from './runs/runs.service.js';
import { RunsStore } from './runs/runs.store.js';
import { Step } from './steps/step.entity.js';
import { StepsStore } from './steps/steps.store.js';
import { PushDeliveriesStore } from './webhooks/deliveries.store.js';
import { PushDelivery } from './webhooks/delivery.entity.js';
import { WebhooksService } from './webhooks/webhooks.service.js';
import { PipelineAuthors } from './pipeline-authors.js';

export const PipelinesModule = featureModule('Pipelines', {
  entities: [Pipeline, PipelineRun, Step, LogChunk, PushDelivery],
  providers: [
    PipelinesService,
    DefinitionsService,
    PipelinesStore,
    RunsStore,
    StepsStore,
    LogChunksStore,
    RunFinisher,
  ],
  api: {
    controllers: [PipelinesController, PipelineRunsController],
    providers: [
      RunsService,
      RunCreator,
      PipelineAuthors,
      RunLogsService,
      WebhooksService,
      PushDeliveriesStore,
    ],
  },
  worker: async () => (await import('./worker/providers.js')).PROVIDERS,
});
