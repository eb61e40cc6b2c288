import { maySeeVariables, withHiddenValues } from '#platform';
import type { PipelineConfigDto } from './config.dto.js';

/** A config as the caller may see it. */
export function shownConfigOf(config: PipelineConfigDto): PipelineConfigDto {
  if (maySeeVariables('pipeline')) return config;
  const shown = structuredClone(config);
  const steps = shown.stages.flatMap((stage) => stage.steps);
  for (const scope of [shown, shown.previews, ...steps]) {
    if (scope?.environment) scope.environment = withHiddenValues(scope.environment);
  }
  for (const { build } of steps) {
    if (build?.args) build.args = withHiddenValues(build.args);
  }
  return shown;
}
