export { CannotLaunch } from './cannot-launch.js';
export { DNS_NAMES_IN, DnsName, DnsNames } from './dns-names.js';
export {
  INSTANCE_DELETED,
  INSTANCE_HAS_REQUESTS,
  INSTANCE_HAS_TRAFFIC,
  INSTANCE_OWNERS,
  InstanceDependents,
  INSTANCES_CHANGED,
} from './instance-dependents.js';
export { CRASH_LOOP_RESTARTS } from './instance-health.js';
export { INSTANCE_TYPES, sizeOf } from './instance-types.js';
export { EndpointDto, presentInstance, ResizeDto } from './instance.dto.js';
export type { Instance } from './instance.entity.js';
export { InstancesModule } from './instances.module.js';
export { InstancesService } from './instances.service.js';
export { LaunchSecrets } from './launch-secrets.js';
export { ARGUMENT, IMAGE, LaunchDto, SecretReferenceDto, TYPE_IDS } from './launch.dto.js';
export type { RegistryAuthDto } from './launch.dto.js';
export { InstanceLauncher } from './instance-launcher.js';
export { parsePorts } from './parse-ports.js';
export type { LogExcerpt } from './instance-console.dto.js';
export { INSTANCE_LOG_SUBJECT, InstanceLogs } from './instance-logs.js';
export { holdsSecrets, InstanceConsoleService, programOf } from './instance-console.service.js';
export { containerNotRunning } from './instance-console.dto.js';
