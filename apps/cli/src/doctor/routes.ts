import { WIDEST_ROUTE_BITS } from '#drivers';
import { EGRESS_BRIDGE } from '#platform';
import { overlaps, SELDOM_USED } from '#resources/vpcs';
import { findProgram, run } from '../local/programs.js';
import { findingsOf } from './finding.js';
import type { Finding } from './finding.js';

const { ok, note, fault } = findingsOf('routes');

export interface Route {
  dst: string;
  dev?: string;
}

const blockOf = (dst: string) => (dst.includes('/') ? dst : `${dst}/32`);

export function judgeRoutes(all: Route[]): Finding[] {
  const routes = all.filter(
    ({ dst, dev }) =>
      dst !== 'default' && dev !== 'lo' && Number(blockOf(dst).split('/')[1]) >= WIDEST_ROUTE_BITS,
  );
  const ours = routes.filter(({ dev = '' }) => /^cy[\da-f]{4}/.test(dev));
  const findings = routes
    .filter((route) => !ours.includes(route))
    .flatMap(({ dst, dev = 'no interface' }) => {
      const route = `The route to ${dst} through ${dev}`;
      const hidden = ours.find((it) => overlaps(blockOf(it.dst), blockOf(dst)));
      if (hidden) {
        return fault(
          `${route} overlaps the VPC at ${hidden.dst}.`,
          'Remove that route, or recreate the VPC in another block.',
        );
      }
      if (overlaps(blockOf(dst), EGRESS_BRIDGE.block)) {
        return note(
          `${route} overlaps ${EGRESS_BRIDGE.block}, which several hosts need.`,
          'Remove that route before adding a host.',
        );
      }
      if (!overlaps(blockOf(dst), SELDOM_USED)) return [];
      return note(
        `${route} overlaps ${SELDOM_USED}.`,
        'New VPCs avoid that range. Do not give a VPC a block in it.',
      );
    });
  return findings.length > 0 ? findings : [ok("No route of this machine is in a VPC's way.")];
}

export async function checkRoutes(): Promise<Finding[]> {
  if (!findProgram('ip')) {
    return [
      note('The routes cannot be read without the program ip.', 'On Linux, install iproute2.'),
    ];
  }
  const tables = await run([
    'ip',
    '-4',
    '-json',
    'route',
    'show',
    'table',
    'all',
    'type',
    'unicast',
  ]);
  return judgeRoutes(JSON.parse(tables || '[]') as Route[]);
}
