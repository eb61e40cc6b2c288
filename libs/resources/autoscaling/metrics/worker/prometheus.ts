import { isIPv4 } from 'node:net';
import { Injectable } from '@nestjs/common';
import { z } from 'zod';
import { Gateway } from '#drivers';
import { onHost, Outbound, quote, SECOND_MS } from '#platform';
import { KnownHosts } from '#resources/hosts';
import type { GroupSnapshot } from '#resources/scaling-groups';
import { Addresses, contains } from '#resources/vpcs';
import type { PrometheusQuery } from '#scaling';
import { NoSample, Sampler } from './sampler.js';
import type { Sample } from './sampler.js';

const QUERY_EVERY_MS = 2 * SECOND_MS;
const TIMEOUT_MS = 4 * SECOND_MS;
const GRACE_MS = 15 * SECOND_MS;
/** For each tenant. */
const QUERIES_AT_ONCE = 4;
const MAX_ANSWER_BYTES = 32 * 1024;

const point = z.tuple([z.number(), z.string()]).transform(([, value]) => Number(value));
const vector = z.array(z.object({ value: point })).transform((all) => all.map((it) => it.value));
const Answer = z.union([
  z.object({ data: z.object({ result: z.union([vector, point.transform((it) => [it])]) }) }),
  z.object({ status: z.literal('error'), error: z.string() }),
]);

/** The sum of the series that a query gave. */
function totalIn(status: number, text: string): number {
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch {
    throw new NoSample(
      `Prometheus answered ${status}, with no JSON of ${MAX_ANSWER_BYTES} bytes or less`,
    );
  }
  const answer = Answer.safeParse(json).data;
  if (!answer) throw new NoSample('its query must give an instant vector or a scalar');
  if ('error' in answer) {
    throw new NoSample(`Prometheus refused its query: ${quote(answer.error)}`);
  }
  const { result } = answer.data;
  const total = result.reduce((sum, value) => sum + value, 0);
  if (result.length === 0) throw new NoSample('its query gave no series');
  if (!Number.isFinite(total)) throw new NoSample('its query gave no finite number');
  return total;
}

/**
 * Queries a tenant's Prometheus: through the VPC's gateway if the server is in the VPC, and
 * otherwise as an outbound request, like a webhook.
 */
@Injectable()
export class Prometheus {
  private readonly sampler = new Sampler<number>(QUERIES_AT_ONCE, GRACE_MS);

  constructor(
    private readonly outbound: Outbound,
    private readonly gateway: Gateway,
    private readonly hosts: KnownHosts,
    private readonly addresses: Addresses,
  ) {}

  latest({ tenantId, vpcId }: GroupSnapshot, { server, query }: PrometheusQuery): Sample<number> {
    const key = `${vpcId} ${server} ${query}`;
    const take = () => this.runQuery(vpcId, server, query);
    return this.sampler.latest({ key, tenantId, take, everyMs: QUERY_EVERY_MS });
  }

  endPass(): void {
    this.sampler.endPass();
  }

  private async runQuery(vpcId: string, server: string, query: string): Promise<number> {
    const url = new URL(server);
    url.pathname = url.pathname.replace(/\/?$/, '/api/v1/query');
    url.searchParams.set('query', query);
    const { gateway, hostId, cidrBlock } = await this.addresses.networkOf(vpcId);
    const { hostname: host, href } = url;
    const isInstanceName = /^[\w-]+$/.test(host) && host !== 'localhost';

    if (isIPv4(host) ? contains(cidrBlock, `${host}/32`) : isInstanceName) {
      const [page] = await onHost(hostId ?? this.hosts.anyId(), () =>
        this.gateway.fetch(gateway, [href]),
      );
      if (page && 'text' in page) return totalIn(page.status, page.text);
      throw new NoSample(`Prometheus was asked, and ${page?.failure ?? 'gave no answer'}`);
    }
    const { statusCode, response } = await this.outbound.send({
      url: href,
      method: 'GET',
      headers: {},
      followsRedirects: true,
      timeoutMs: TIMEOUT_MS,
      maxResponseBytes: MAX_ANSWER_BYTES,
    });
    if (statusCode === 0) throw new NoSample(`Prometheus was not reached. ${response}`);
    return totalIn(statusCode, response);
  }
}
