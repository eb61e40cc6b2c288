export { AutoscalingModule } from './autoscaling.module.js';
export { presentAutoscaler } from './manifests/autoscaler.dto.js';
export { AutoscalersService } from './manifests/autoscalers.service.js';
