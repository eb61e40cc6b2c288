import { randomUUID } from 'node:crypto';
import { Inject, Injectable } from '@nestjs/common';
import { ApiError, Database, onBehalfOf, PubSub, SETTINGS } from '#platform';
import type { Settings } from '#platform';
import { again, done, gone, Ledger } from '#reconcile';
import type { Outcome, Run } from '#reconcile';
import { Blobs } from '#resources/blobs';
import { Placements } from '#resources/hosts';
import { Quotas } from '#resources/identity';
import { ResourceReconciler } from '#resources/model';
import { Addresses, VpcsService } from '#resources/vpcs';
import { Admission, concurrencyOf } from '../invocations/invocation-admission.js';
import { FUNCTION_CONTAINER, FunctionContainer } from '../containers/container.entity.js';
import { Endings } from '../invocations/invocation-finisher.js';
import { CloudFunction, FUNCTION } from '../function.entity.js';
import { runtimesOf } from '../code/runtimes.js';
import type { Runtime } from '../code/runtimes.js';
import { crowdedTopic } from '../containers/worker/container-waiters.js';

/** A burst of short invocations is over before many containers could start. */
const STARTING_AT_ONCE = 4;
/** Time for the tenant's idle containers to make room. */
const ROOM_WITHIN_SECONDS = 5;
const DROPPED_AT_ONCE = 2000;
const SOON_MS = 100;

/** Gives a function the containers that its invocations need. Each container ends by itself. */
@Injectable()
export class FunctionReconciler extends ResourceReconciler<CloudFunction> {
  readonly kind = FUNCTION;
  protected readonly entity = CloudFunction;
  private readonly runtimes: Runtime[];

  constructor(
    @Inject(SETTINGS) settings: Settings,
    private readonly db: Database,
    private readonly ledger: Ledger,
    private readonly pubSub: PubSub,
    private readonly admission: Admission,
    private readonly endings: Endings,
    private readonly quotas: Quotas,
    private readonly placements: Placements,
    private readonly vpcs: VpcsService,
    private readonly addresses: Addresses,
    private readonly blobs: Blobs,
  ) {
    super();
    this.runtimes = runtimesOf(settings.CLOUDYARD_FUNCTION_RUNTIMES);
  }

  private get containers() {
    return this.db.unscoped(FunctionContainer);
  }

  protected async converge(fn: CloudFunction, run: Run): Promise<Outcome> {
    if (!(await this.lacksContainer(fn))) {
      // A failed start, which sets `retryAt`, stays on show until one succeeds.
      if (fn.statusReason && !fn.retryAt) await run.write(() => this.clearReason(fn));
      return done();
    }
    try {
      const add = () => onBehalfOf(fn, `function ${fn.id}`, () => this.addContainer(fn));
      return (await run.write(add)) ? done(0) : done();
    } catch (error) {
      if (!(error instanceof ApiError)) throw error;
      await run.write(() => this.noteObstacle(fn, error));
      return done();
    }
  }

  private async lacksContainer(fn: CloudFunction): Promise<boolean> {
    const { unfinished, containers: usable } = await this.admission.loadOf(fn);
    if (unfinished <= usable) return false;
    const [counts] = await this.db.query<{ isShort: boolean }>(
      `SELECT count(*) < $2 AND count(*) FILTER (WHERE phase = 'starting') < $3
         AND $4::integer > $5::integer + count(running.id) FILTER (WHERE revision <> $6 OR phase = 'retiring')
         AND coalesce($7 <= now(), true) AS "isShort"
       FROM function_containers container
       LEFT JOIN function_invocations running ON container_id = container.id
       WHERE container.function_id = $1`,
      [fn.id, concurrencyOf(fn), STARTING_AT_ONCE, unfinished, usable, fn.revision, fn.retryAt],
    );
    return counts?.isShort ?? false;
  }

  /** False if the function has changed since it was read, which brings a run of its own. */
  private async addContainer(seen: CloudFunction): Promise<boolean> {
    const { cpus, memoryMb, revision, code, entryPoint, variables, vpcId } = seen;
    const runtime = this.runtimes.find(({ name }) => name === seen.runtime);
    if (!runtime) {
      throw new ApiError(
        'CONFLICT',
        `This installation no longer has the runtime ${seen.runtime}.`,
      );
    }
    await this.quotas.assertAvailable({ vcpus: cpus, memoryMb });
    const place = await this.vpcs.lockLocation(vpcId);
    const fn = await this.admission.lock(seen.id);
    if (fn?.revision !== revision || fn.deletedAt) return false;

    const id = randomUUID();
    const resident = { id, tenantId: fn.tenantId, kind: 'function container', cpus, memoryMb };
    const hostId = await this.placements.reserveOrRefuse(resident, { on: place.vpc.hostId });
    const container = await this.db.owned(FunctionContainer, 'container').insert({
      id,
      functionId: fn.id,
      revision,
      hostId,
      cpus,
      memoryMb,
      phase: 'starting',
      calls: 0,
      blueprint: { runtime, code, entryPoint, variables, vpcId },
      address: await this.addresses.allocate(place, id),
    });
    await this.ledger.request(FUNCTION_CONTAINER, container);
    return true;
  }

  /** A function that has a container gets on with that one. The duty brings the next try. */
  private async noteObstacle(fn: CloudFunction, obstacle: ApiError): Promise<void> {
    const { message: reason, type, details: { requested = 0, limit = 0 } = {} } = obstacle;
    await this.showSetback(fn, { reason, isFailure: false });
    const mayRoomHelp = type.endsWith('_EXCEEDED') && Number(requested) <= Number(limit);
    if (mayRoomHelp) this.db.afterCommit(() => this.pubSub.publish(crowdedTopic(fn.tenantId)));
    if (await this.containers.existsBy({ functionId: fn.id })) return;
    await this.endings.rejectWaiting(fn.id, reason, ROOM_WITHIN_SECONDS);
  }

  private async clearReason({ id }: CloudFunction): Promise<void> {
    await this.db.query(
      `UPDATE functions SET status_reason = NULL WHERE id = $1 AND retry_at IS NULL
       AND NOT EXISTS (SELECT FROM function_containers WHERE function_id = $1 AND phase = 'starting')`,
      [id],
    );
  }

  protected async tearDown(fn: CloudFunction, run: Run): Promise<Outcome> {
    if (await this.containers.existsBy({ functionId: fn.id })) {
      return again(SOON_MS, 'Its containers are being removed.');
    }
    const drop = () => this.endings.drop(fn.id, DROPPED_AT_ONCE);
    while ((await run.write(drop)) === DROPPED_AT_ONCE);
    return gone(() => this.blobs.release([fn.code]));
  }
}
