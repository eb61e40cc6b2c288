import { setImmediate as nextTurn } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import {
  ApiError,
  currentActor,
  Deferred,
  invalidField,
  quote,
  addWarning,
  SECOND_MS,
  UsageCounter,
} from '#platform';
import { sizeOf } from '#resources/instances';
import { GroupsService, requestsOf } from '#resources/scaling-groups';
import type { ScalingGroup } from '#resources/scaling-groups';
import { MAX_POINTS, readManifest, readSeries, replay } from '#scaling';
import type { Manifest, Point, ReplayRequest, ReplayStep } from '#scaling';
import { LoadService } from '../load/load.service.js';
import { AutoscalersService } from '../manifests/autoscalers.service.js';
import { settingsOf } from './evaluate.js';
import { presentSimulation } from './simulation.dto.js';
import type { SimulateDto, SimulationDto } from './simulation.dto.js';

const MAX_STEPS = 20_000;
const MAX_AT_ONCE = 2;
const TIME_LIMIT_SECONDS = 10;
/** A replay yields to the event loop this often, so that other requests are served. */
const SLICE_MS = 5;
const DEFAULTS = { stepSeconds: 15, startupSeconds: 30, type: 'basic-2' };

/** The requested step, or else the default one, lengthened to stay within `MAX_STEPS`. */
function stepOf({ series, step_seconds: requested }: SimulateDto, points: Point[]): number {
  const [first, last] = [points[0], points.at(-1)];
  const spanSeconds = first && last ? (last.atMs - first.atMs) / SECOND_MS : 0;
  const least = Math.ceil(spanSeconds / MAX_STEPS);
  const stepSeconds = requested ?? Math.max(least, DEFAULTS.stepSeconds);
  if (stepSeconds < least) {
    throw invalidField('step_seconds', `must be at least ${least}, for at most ${MAX_STEPS} steps`);
  }
  if (series !== undefined && spanSeconds < stepSeconds) {
    const fault = `spans ${spanSeconds} s, which is less than a step of ${stepSeconds} s`;
    throw invalidField('series', `${fault}. A time that is a number is read as seconds`);
  }
  return stepSeconds;
}

@Injectable()
export class SimulationService {
  private readonly running = new UsageCounter();

  constructor(
    private readonly loads: LoadService,
    private readonly groups: GroupsService,
    private readonly autoscalers: AutoscalersService,
  ) {}

  async simulate(request: SimulateDto): Promise<Deferred<SimulationDto>> {
    const { group_id: ref, series } = request;
    const group = ref === undefined ? undefined : await this.groups.get(ref);
    let points: Point[];
    if (series !== undefined) points = readSeries(series);
    else if (group) points = await this.recorded(group, request.hours);
    else throw invalidField('series', 'is required, or else group_id');

    const stepSeconds = stepOf(request, points);

    const template = group?.template.fields;
    const size = sizeOf(
      template?.instance_type ?? DEFAULTS.type,
      template?.cpu_limit,
      template?.memory_limit,
    );
    const replayRequest: ReplayRequest = {
      points,
      stepSeconds,
      manifest: await this.manifestFor(request, group),
      startupSeconds: request.startup_seconds ?? group?.startupSeconds ?? DEFAULTS.startupSeconds,
      initialReplicas: request.initial_replicas,
      requests: requestsOf(size, { ...template?.requests, ...request.requests }),
      settings: settingsOf(request.settings),
    };
    const { tenantId } = currentActor();
    return new Deferred(async () =>
      presentSimulation(await this.runReplay(tenantId, replayRequest), replayRequest),
    );
  }

  private async runReplay(tenantId: string, replayRequest: ReplayRequest): Promise<ReplayStep[]> {
    if (this.running.of(tenantId) >= MAX_AT_ONCE) {
      const message = `This tenant has its limit of ${MAX_AT_ONCE} simulations running. Try again shortly.`;
      throw new ApiError('RATE_LIMITED', message, { retry_after_seconds: 1 });
    }
    const release = this.running.hold(tenantId);
    try {
      const steps: ReplayStep[] = [];
      const deadlineMs = performance.now() + TIME_LIMIT_SECONDS * SECOND_MS;
      let sliceEndsMs = 0;
      for (const step of replay(replayRequest)) {
        steps.push(step);
        if (performance.now() < sliceEndsMs) continue;
        if (sliceEndsMs > deadlineMs) {
          throw invalidField(
            'step_seconds',
            `must be longer, to end within ${TIME_LIMIT_SECONDS} s`,
          );
        }
        await nextTurn();
        sliceEndsMs = performance.now() + SLICE_MS;
      }
      return steps;
    } finally {
      release();
    }
  }

  private async manifestFor({ manifest }: SimulateDto, group?: ScalingGroup): Promise<Manifest> {
    if (manifest !== undefined) return readManifest(manifest, group?.name, addWarning);
    if (!group) throw invalidField('manifest', 'is required, or else group_id');
    const { spec, ...extras } = await this.autoscalers.getOfGroup(group);
    const bounds = { minReplicas: group.minInstances, maxReplicas: group.maxInstances };
    return { ...extras, spec: { ...spec, ...bounds } };
  }

  private async recorded(group: ScalingGroup, hours: number): Promise<Point[]> {
    const points = await this.loads.recorded(group, hours, MAX_POINTS);
    if (points.length === 0) {
      const message = `No load of ${quote(group.name)} was recorded in the last ${hours} hours.`;
      throw new ApiError('CONFLICT', message);
    }
    return [...points, { time: new Date(), totals: {} }].map(({ time, totals }) => ({
      atMs: time.getTime(),
      values: new Map(Object.entries(totals)),
    }));
  }
}
