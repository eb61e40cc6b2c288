import { Injectable } from '@nestjs/common';
import { Handles, MINUTE_MS, SECOND_MS } from '#platform';
import type { Term } from '#reconcile';
import { PROBLEMS, subjectOf } from '#resources/model';
import type { Problem, ProblemSubject, Traffic } from '#resources/model';
import type { LoadBalancer, ResponseCounts } from '../load-balancer.entity.js';
import type { BalancerObservation } from './target-rules.js';

const WINDOW_MS = MINUTE_MS;
const SILENT_AFTER_MS = 10 * SECOND_MS;
/** An alert opens at `share` and `errors` in the window, and ends below half that share. */
const TOO_MANY = { share: 0.05, errors: 5 };

interface Window {
  subject: ProblemSubject;
  sinceMs: number;
  polledAtMs: number;
  /** The polls that found new responses, oldest first. */
  polls: (ResponseCounts & { atMs: number })[];
}

function problemsOf({ subject, sinceMs, polledAtMs, polls }: Window, nowMs: number): Problem[] {
  const responses = polls.reduce((sum, poll) => sum + poll.responses, 0);
  const errors = polls.reduce((sum, poll) => sum + poll.errors, 0);
  const share = errors / Math.max(responses, 1);
  const isSilent = nowMs - polledAtMs > SILENT_AFTER_MS;
  const isWhole = !isSilent && polledAtMs - sinceMs >= WINDOW_MS;
  if (isWhole && share < TOO_MANY.share / 2) return [];
  const isUncertain = isSilent || share < TOO_MANY.share || errors < TOO_MANY.errors;
  const reason = `${errors} of its ${responses} responses in the last minute had a 5xx status.`;
  return [{ rule: 'server_errors', subject, reason, isUncertain }];
}

/** The share of 5xx in each balancer's last minute, from the leader's polls. */
@Injectable()
export class ErrorRates {
  private term?: Term;
  private windows = new Map<string, Window>();

  /** A balancer that has not answered in this term has an empty window, which ends no alert. */
  keepOnly(term: Term, balancers: LoadBalancer[]): void {
    const kept = term === this.term ? this.windows : new Map<string, Window>();
    const emptyWindowOf = (lb: LoadBalancer): Window => ({
      subject: subjectOf('load balancer', lb),
      sinceMs: Date.now(),
      polledAtMs: 0,
      polls: [],
    });
    this.windows = new Map(balancers.map((lb) => [lb.id, kept.get(lb.id) ?? emptyWindowOf(lb)]));
    this.term = term;
  }

  record({ lb, state, nowMs }: BalancerObservation, traffic?: Traffic): void {
    const window = this.windows.get(lb.id);
    if (!window || !traffic) return;
    window.polledAtMs = nowMs;
    window.polls = window.polls.filter(({ atMs }) => nowMs - atMs < WINDOW_MS);
    if (traffic.responses === 0) return;
    if (state.servers.some(({ isEnabled, isUp }) => isEnabled && isUp)) {
      window.polls.push({ ...traffic, atMs: nowMs });
    } else {
      // With no target up, every response is a 503. The alert on its health tells of that.
      window.polls = [];
      window.sinceMs = nowMs;
    }
  }

  @Handles(PROBLEMS)
  find(): Problem[] {
    return [...this.windows.values()].flatMap((window) => problemsOf(window, Date.now()));
  }
}
