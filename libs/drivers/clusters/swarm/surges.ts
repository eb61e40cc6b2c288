import { MINUTE_MS } from '#platform';
import type { SwarmClient } from './swarm-client.js';
import { hasStorage, isLive, SURGE_LABEL } from './swarm-view.js';
import type { Service, Task } from './swarm-view.js';

/** A service that never becomes whole holds a drain up for no longer. */
const PATIENCE_MS = 2 * MINUTE_MS;

function surgeOf({ Spec }: Service) {
  const [node, from, to, atMs] = Spec.Labels?.[SURGE_LABEL]?.split(' ') ?? [];
  return node ? { node, from: Number(from), to: Number(to), atMs: Number(atMs) } : undefined;
}

/**
 * Swarm's drain stops a task before it starts the successor. So a service first gets one more replica
 * for each that is on the node, and loses them afterwards. Its label is the only record of that, and
 * changes in one step with its count.
 */
export class Surges {
  constructor(
    private readonly client: SwarmClient,
    private readonly nodeName: string,
    private readonly services: Service[],
  ) {}

  private get own(): Service[] {
    return this.services.filter((service) => surgeOf(service)?.node === this.nodeName);
  }

  /** Resolves to what it waits for. Two copies of a task with storage could spoil it. */
  async raise(leaving: Task[]): Promise<string | undefined> {
    const countOf = ({ ID }: Service) =>
      leaving.filter((task) => task.ServiceID === ID && !hasStorage(task)).length;
    const due = this.services.filter(
      (it) => it.Spec.Mode.Replicated && countOf(it) > 0 && !this.own.includes(it),
    );
    const taken = due.find(surgeOf);
    if (taken) return `${taken.Spec.Name} is being moved off another node first.`;
    for (const service of due) {
      const from = service.Spec.Mode.Replicated?.Replicas ?? 0;
      const to = from + countOf(service);
      await this.update(service, to, [this.nodeName, from, to, Date.now()].join(' '));
    }
    return due[0] && `${due[0].Spec.Name} is starting elsewhere.`;
  }

  /** One whose tasks are not all running, or else known to fit nowhere. */
  unsteady(tasks: Task[]): string | undefined {
    const isSteady = ({ Status: { State, Err } }: Task) =>
      State === 'running' || (State === 'pending' && Boolean(Err));
    const wanted = tasks.filter(
      (it) => it.DesiredState === 'running' && isLive(it) && isSteady(it),
    );
    const service = this.own.find(
      (it) =>
        Date.now() - (surgeOf(it)?.atMs ?? 0) < PATIENCE_MS &&
        wanted.filter((task) => task.ServiceID === it.ID).length <
          (it.Spec.Mode.Replicated?.Replicas ?? 0),
    );
    return service && `${service.Spec.Name} is starting elsewhere.`;
  }

  /** A count that its owner has changed meanwhile stays. */
  async lower(): Promise<void> {
    for (const service of this.own) {
      const surge = surgeOf(service);
      const now = service.Spec.Mode.Replicated?.Replicas ?? 0;
      await this.update(service, surge?.to === now ? surge.from : now, undefined);
    }
  }

  private async update({ ID, Version, Spec }: Service, Replicas: number, label?: string) {
    const changed = {
      Labels: { ...Spec.Labels, [SURGE_LABEL]: label },
      Mode: { Replicated: { Replicas } },
    };
    const path = `/services/${ID}/update?version=${Version.Index}`;
    await this.client.send('POST', path, { ...Spec, ...changed });
  }
}
