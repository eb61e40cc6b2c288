import type { Hook } from '#platform';
import type { LogSubject } from '#resources/logs';
import type { LogExcerpt } from './instance-console.dto.js';
import type { Instance } from './instance.entity.js';

/** Asks whether an instance's output belongs in the log of another resource, such as its group. */
export const INSTANCE_LOG_SUBJECT: Hook<[instance: Instance], LogSubject | undefined> = {
  name: 'instance log subject',
};

/** Reads an instance's output for another resource's reconciler. Only a worker provides this. */
export abstract class InstanceLogs {
  /** Undefined if the instance has no container, or its host cannot be reached. */
  abstract lastOf(instanceId: string, lines: number): Promise<string | undefined>;

  /** Empty if the instance has no container. A large backlog comes in several excerpts. */
  abstract after(instance: Instance, cursor: LogExcerpt['cursor']): Promise<LogExcerpt>;
}
