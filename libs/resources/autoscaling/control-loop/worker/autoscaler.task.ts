import { Injectable } from '@nestjs/common';
import { Histogram } from 'prom-client';
import { Database, log, SECOND_MS } from '#platform';
import { LeaderTask } from '#reconcile';
import type { Term } from '#reconcile';
import { GroupScaler } from '#resources/scaling-groups';
import { decideGroupSize } from '#scaling';
import { MANIFEST_RECOMMENDER_ID } from '../../manifests/autoscaler.entity.js';
import { REQUEST_METRIC } from '../../metrics/pushed-metric.entity.js';
import { balancerRateOf, BalancerRates } from '../../metrics/worker/balancer-rates.js';
import type { BalancerRate } from '../../metrics/worker/balancer-rates.js';
import { GroupMetrics } from '../../metrics/worker/group-metrics.js';
import type { GroupMetricLookup } from '../../metrics/worker/group-metrics.js';
import { MemberMetrics } from '../../metrics/worker/member-metrics.js';
import { ScalingPolicy } from '../../policies/policy.entity.js';
import { EvaluationRecorder } from './evaluation-recorder.js';
import { Floors } from './floors.js';
import { rationaleOf } from './group-evaluation.js';
import type { GroupEvaluation } from './group-evaluation.js';
import type { ScaleTarget } from './scale-target.js';
import { ScaleTargetsStore } from './scale-targets.store.js';
import { loadOf, scalingInputOf } from './scaling-input.js';

const duration = new Histogram({
  name: 'cloudyard_autoscaler_pass_seconds',
  help: 'Time to read, evaluate and record every scaling group once.',
  buckets: [0.01, 0.05, 0.25, 0.5, 1, 5],
});

/** Evaluates every group, and changes the desired count of those that need it. */
@Injectable()
export class AutoscalerTask extends LeaderTask {
  readonly everyMs = SECOND_MS;

  constructor(
    private readonly db: Database,
    private readonly targets: ScaleTargetsStore,
    private readonly balancers: BalancerRates,
    private readonly memberMetrics: MemberMetrics,
    private readonly groupMetrics: GroupMetrics,
    private readonly floors: Floors,
    private readonly scaler: GroupScaler,
    private readonly recorder: EvaluationRecorder,
  ) {
    super();
  }

  async perform(term: Term): Promise<void> {
    const stopTiming = duration.startTimer();
    const targets = await this.targets.all();
    if (targets.length === 0) return;
    const rates = await this.balancers.read();
    const lookUp = await this.groupMetrics.read(targets, rates);

    const evaluations = targets.flatMap((target) => {
      try {
        return this.evaluate(target, lookUp, balancerRateOf(target.group, rates));
      } catch (err) {
        log.error({ err, resource_id: target.group.id }, 'could not evaluate a scaling group');
        return [];
      }
    });
    this.memberMetrics.endPass();
    this.floors.endPass();

    const stillValid: GroupEvaluation[] = [];
    for (const evaluation of evaluations) {
      const isChange = evaluation.decision.desired !== evaluation.target.group.desiredCount;
      if (!isChange || (await term.write(() => this.apply(evaluation))))
        stillValid.push(evaluation);
    }
    await this.recorder.recordPass(stillValid, term);
    stopTiming();
  }

  private evaluate(
    target: ScaleTarget,
    lookUp: GroupMetricLookup,
    lb?: BalancerRate,
  ): GroupEvaluation {
    const { group, recommenders, memories } = target;
    const samples = this.memberMetrics.latest(target);
    const nowMs = Date.now();
    const input = scalingInputOf(target, samples, lookUp, nowMs);
    const { floors, conditions } = this.floors.of(target, nowMs, lb);
    const state = { input, nowMs, min: group.minInstances, max: group.maxInstances };
    const decision = decideGroupSize(recommenders, floors, state, memories, group.baselineCount);

    const load = loadOf(target, samples, input);
    if (lb?.perSecond !== undefined && !load.has(REQUEST_METRIC)) {
      load.set(REQUEST_METRIC, lb.perSecond);
    }
    return { target, decision, conditions, load, nowMs };
  }

  /** Resolves to false if a user or a request has changed the group since it was read. */
  private async apply(evaluation: GroupEvaluation): Promise<boolean> {
    const { group, recommenders } = evaluation.target;
    const { desired, decidedBy, floor } = evaluation.decision;
    const isBaseline = recommenders.length > 0;
    // `scale` changes the group that it is given, and the evaluation must keep the count as read.
    const isScaled = await this.scaler.scale(
      { ...group },
      desired,
      rationaleOf(evaluation),
      isBaseline,
    );
    if (!isScaled) return false;

    await this.recorder.saveState(evaluation);
    const policyId = decidedBy ?? floor?.policyId;
    if (policyId && policyId !== MANIFEST_RECOMMENDER_ID) {
      await this.db.unscoped(ScalingPolicy).update(policyId, { lastScaledAt: new Date() });
    }
    return true;
  }
}
