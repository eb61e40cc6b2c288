import { Injectable } from '@nestjs/common';
import { Histogram } from 'prom-client';
import { Database, log, SECOND_MS } from '#platform';
import { LeaderTask } from '#reconcile';
import type { Term } from '#reconcile';
import { Sizer } from '#resources/scaling-groups';
import { decideGroupSize } from '#scaling';
import { MANIFEST_SEAT } from '../../manifests/autoscaler.entity.js';
import { ScalingPolicy } from '../../policies/policy.entity.js';
import { REQUEST_METRIC } from '../../metrics/pushed-metric.entity.js';
import { BalancerRates } from '../../metrics/worker/balancer-rates.js';
import type { BalancerRate } from '../../metrics/worker/balancer-rates.js';
import { groundsOf } from './group-evaluation.js';
import type { Finding } from './group-evaluation.js';
import { Floors } from './floors.js';
import { Journal } from './evaluation-recorder.js';
import { MemberMetrics } from '../../metrics/worker/member-metrics.js';
import { OverallMetrics } from '../../metrics/worker/group-metrics.js';
import type { Lookup } from '../../metrics/worker/group-metrics.js';
import { loadOf, sceneOf } from './scaling-input.js';
import { Subjects } from './scale-targets.store.js';
import type { Subject } from './scale-targets.store.js';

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
    private readonly subjects: Subjects,
    private readonly balancers: BalancerRates,
    private readonly members: MemberMetrics,
    private readonly overall: OverallMetrics,
    private readonly floors: Floors,
    private readonly sizer: Sizer,
    private readonly journal: Journal,
  ) {
    super();
  }

  async perform(term: Term): Promise<void> {
    const stopTiming = duration.startTimer();
    const subjects = await this.subjects.all();
    if (subjects.length === 0) return;
    const rates = await this.balancers.read();
    const lookUp = await this.overall.read(subjects, rates);
    const findings = subjects.flatMap((subject) => {
      try {
        return this.examine(subject, lookUp, rates.get(subject.group.loadBalancerId ?? ''));
      } catch (err) {
        log.error({ err, resource_id: subject.group.id }, 'could not evaluate a scaling group');
        return [];
      }
    });
    this.members.endPass();
    this.floors.endPass();

    const standing: Finding[] = [];
    for (const finding of findings) {
      const isChange = finding.verdict.desired !== finding.subject.group.desiredCount;
      if (!isChange || (await term.write(() => this.carryOut(finding)))) standing.push(finding);
    }
    await this.journal.record(standing, term);
    stopTiming();
  }

  private examine(subject: Subject, lookUp: Lookup, lb?: BalancerRate): Finding {
    const { group, seats, memories } = subject;
    const samples = this.members.of(subject);
    const nowMs = Date.now();
    const scene = sceneOf(subject, samples, lookUp, nowMs);
    const { floors, conditions } = this.floors.of(subject, nowMs, lb);
    const ballot = { input: scene, nowMs, min: group.minInstances, max: group.maxInstances };
    const verdict = decideGroupSize(seats, floors, ballot, memories, group.restingCount);
    const load = loadOf(subject, samples, scene);
    if (lb?.perSecond !== undefined && !load.has(REQUEST_METRIC))
      load.set(REQUEST_METRIC, lb.perSecond);
    return { subject, verdict, conditions, load, nowMs };
  }

  /** False if a user or a request has changed the group since it was read. */
  private async carryOut(finding: Finding): Promise<boolean> {
    const { group, seats } = finding.subject;
    const { desired, decidedBy, floor } = finding.verdict;
    const isLasting = seats.length > 0;
    if (!(await this.sizer.resize({ ...group }, desired, groundsOf(finding), isLasting)))
      return false;
    await this.journal.saveState(finding);
    const policyId = decidedBy ?? floor?.policyId;
    if (policyId && policyId !== MANIFEST_SEAT) {
      await this.db.unscoped(ScalingPolicy).update(policyId, { lastScaledAt: new Date() });
    }
    return true;
  }
}
