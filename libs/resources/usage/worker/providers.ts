import { ContainerSampler } from './container-sampler.js';
import { UsageTask } from './usage.task.js';

export const PROVIDERS = [UsageTask, ContainerSampler];
