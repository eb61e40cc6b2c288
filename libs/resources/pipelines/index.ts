export { PipelinesModule } from './pipelines.module.js';
export { CreatePipelineDto, presentPipeline, UpdatePipelineDto } from './pipeline.dto.js';
export { PipelinesService } from './pipelines.service.js';
