import { MINUTE_MS } from '#platform';
import type { SwarmClient } from './swarm-client.js';
import { hasStorage, isLive, SURGE_LABEL } from './swarm-view.js';
import type { Service, Task } from './swarm-view.js';

/** The longest that a service whose replicas never all start can delay a drain. */
const MAX_SURGE_WAIT_MS = 2 * MINUTE_MS;

function surgeOf({ Spec }: Service) {
  const [node, from, to, atMs] = Spec.Labels?.[SURGE_LABEL]?.split(' ') ?? [];
  return node ? { node, from: Number(from), to: Number(to), atMs: Number(atMs) } : undefined;
}

/**
 * Swarm's drain stops a task before it starts the replacement. To avoid that gap, each service
 * first gets one extra replica for each of its tasks on the node, and loses the extra replicas
 * afterwards. A label on the service is the only record of the surge, and is written in the same
 * update as the count.
 */
export class ServiceSurges {
  constructor(
    private readonly client: SwarmClient,
    private readonly nodeName: string,
    private readonly services: Service[],
  ) {}

  private get surged(): Service[] {
    return this.services.filter((service) => surgeOf(service)?.node === this.nodeName);
  }

  /**
   * Adds the extra replicas, and resolves to what the drain must wait for. A task with storage gets
   * none, because two copies could corrupt the data.
   */
  async addReplicas(leaving: Task[]): Promise<string | undefined> {
    const countOf = ({ ID }: Service) =>
      leaving.filter((task) => task.ServiceID === ID && !hasStorage(task)).length;
    const due = this.services.filter(
      (it) => it.Spec.Mode.Replicated && countOf(it) > 0 && !this.surged.includes(it),
    );
    const surgedElsewhere = due.find(surgeOf);
    if (surgedElsewhere)
      return `${surgedElsewhere.Spec.Name} is being moved off another node first.`;
    for (const service of due) {
      const from = service.Spec.Mode.Replicated?.Replicas ?? 0;
      const to = from + countOf(service);
      await this.update(service, to, [this.nodeName, from, to, Date.now()].join(' '));
    }
    return due[0] && `${due[0].Spec.Name} is starting elsewhere.`;
  }

  /**
   * Names a surged service that still has tasks starting. A task that fits on no node is not waited
   * for.
   */
  startingService(tasks: Task[]): string | undefined {
    const isSteady = ({ Status: { State, Err } }: Task) =>
      State === 'running' || (State === 'pending' && Boolean(Err));
    const wanted = tasks.filter(
      (it) => it.DesiredState === 'running' && isLive(it) && isSteady(it),
    );
    const service = this.surged.find(
      (it) =>
        Date.now() - (surgeOf(it)?.atMs ?? 0) < MAX_SURGE_WAIT_MS &&
        wanted.filter((task) => task.ServiceID === it.ID).length <
          (it.Spec.Mode.Replicated?.Replicas ?? 0),
    );
    return service && `${service.Spec.Name} is starting elsewhere.`;
  }

  /**
   * Removes the extra replicas. If the tenant has changed the count meanwhile, that count is kept.
   */
  async removeReplicas(): Promise<void> {
    for (const service of this.surged) {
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
