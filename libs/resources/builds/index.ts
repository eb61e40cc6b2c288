export { checkBuildOptions } from './build-rules.js';
export { BuildDto, BuildOptionsDto, CreateBuildDto, presentBuild } from './build.dto.js';
export { Build, BUILD_ENDED } from './build.entity.js';
export { BuildsModule } from './builds.module.js';
export { BuildsService } from './builds.service.js';
export type { GitRepository } from './checkouts/checkout.entity.js';
export { CheckoutsService } from './checkouts/checkouts.service.js';
export { BuildContexts } from './contexts/build-contexts.js';
export { BuildLogs } from './logs/build-logs.js';
