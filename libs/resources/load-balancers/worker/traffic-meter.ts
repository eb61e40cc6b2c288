import { Injectable } from '@nestjs/common';
import type { BalancerState } from '#drivers';
import { Handles, SECOND_MS } from '#platform';
import type { Term } from '#reconcile';
import { TAKE_TRAFFIC } from '#resources/model';
import type { Traffic } from '#resources/model';
import type { BalancerObservation } from './target-rules.js';

type Counters = Pick<BalancerState, 'total' | 'responses' | 'errors' | 'latencyMs'>;

interface LastPoll {
  atMs: number;
  frontend: Counters;
  /** A slot that a poll leaves out keeps its entry, since HAProxy keeps its counters. */
  slots: Map<number, Counters>;
}

const AT_START: Counters = { total: 0, responses: 0, errors: 0, latencyMs: 0 };

function trafficBetween(last: Counters, now: Counters, seconds: number): Traffic {
  const before = now.total < last.total || now.responses < last.responses ? AT_START : last;
  const responses = now.responses - before.responses;
  return {
    seconds,
    requests: now.total - before.total,
    responses,
    errors: Math.max(now.errors - before.errors, 0),
    latencyMs: responses * now.latencyMs,
  };
}

/** Adds up, in the leader's memory, what its polls of HAProxy show of each balancer and target. */
@Injectable()
export class TrafficMeter {
  private term?: Term;
  private readonly lastPolls = new Map<string, LastPoll>();
  private counted = new Map<string, Traffic>();

  /** What an earlier term saw is dropped, since another leader may have counted since. */
  keepOnly(term: Term, balancerIds: Set<string>): void {
    const isNew = term !== this.term;
    this.term = term;
    if (isNew) this.counted.clear();
    for (const id of this.lastPolls.keys()) {
      if (isNew || !balancerIds.has(id)) this.lastPolls.delete(id);
    }
  }

  /** Returns the balancer's traffic since its last poll, unless this is the first. */
  count({ lb, targets, state, nowMs }: BalancerObservation): Traffic | undefined {
    const last = this.lastPolls.get(lb.id);
    const slots = last?.slots ?? new Map<number, Counters>();
    const seconds = (nowMs - (last?.atMs ?? nowMs)) / SECOND_MS;
    for (const server of state.servers) {
      const before = slots.get(server.slot);
      const target = targets.find(({ slot }) => slot === server.slot);
      if (before && target) this.add(target.instanceId, trafficBetween(before, server, seconds));
      slots.set(server.slot, server);
    }
    this.lastPolls.set(lb.id, { atMs: nowMs, frontend: state, slots });
    const traffic = last && trafficBetween(last.frontend, state, seconds);
    if (traffic) this.add(lb.id, traffic);
    return traffic;
  }

  @Handles(TAKE_TRAFFIC)
  take(): Map<string, Traffic> {
    const { counted, term } = this;
    this.counted = new Map();
    return term?.signal.aborted ? new Map<string, Traffic>() : counted;
  }

  private add(id: string, traffic: Traffic): void {
    const sum = this.counted.get(id);
    if (!sum) return void this.counted.set(id, { ...traffic });
    sum.seconds += traffic.seconds;
    sum.requests += traffic.requests;
    sum.responses += traffic.responses;
    sum.errors += traffic.errors;
    sum.latencyMs += traffic.latencyMs;
  }
}
