import type { LookupAddress } from 'node:dns';
import { lookup } from 'node:dns/promises';
import { isIP } from 'node:net';
import type { LookupFunction } from 'node:net';
import { Agent, buildConnector } from 'undici';
import { SECOND_MS } from '../units/time.js';
import { closedRangeOf } from './address-rules.js';
import { OutboundFailure } from './hops.js';

const CONNECT_TIMEOUT_MS = 10 * SECOND_MS;
const KEEP_ALIVE_MS = 2 * SECOND_MS;

/** It leaves the address out, which would tell a tenant what the operator's names resolve to. */
const refusal = (range = 'unknown') =>
  new OutboundFailure(
    `The target's address is ${range}, so no request was sent there. ` +
      'An operator can allow it with CLOUDYARD_OUTBOUND_ALLOW.',
  );

/** A socket gets the very addresses that were checked, so a name cannot change in between. */
function guardedLookup(allowed: readonly string[]): LookupFunction {
  // The system's resolver has few threads. Shared like this, a name that hangs takes only one.
  const underWay = new Map<string, Promise<LookupAddress[]>>();
  return (name, { all }, answer) => {
    const finding =
      underWay.get(name) ?? lookup(name, { all: true }).finally(() => underWay.delete(name));
    underWay.set(name, finding);
    finding.then(
      (found) => {
        const ranges = found.map(({ address }) => closedRangeOf(address, allowed));
        const open = found.filter((_, at) => !ranges[at]);
        if (!open[0]) answer(refusal(ranges[0]), []);
        else if (all) answer(null, open);
        else answer(null, open[0].address, open[0].family);
      },
      (error: unknown) => answer(error as Error, []),
    );
  };
}

/** A dispatcher that connects only to public addresses, and to those that are `allowed`. */
export function guardedAgent(allowed: readonly string[]): Agent {
  const connect = buildConnector({ lookup: guardedLookup(allowed), timeout: CONNECT_TIMEOUT_MS });
  return new Agent({
    keepAliveTimeout: KEEP_ALIVE_MS,
    keepAliveMaxTimeout: KEEP_ALIVE_MS,
    // Each request has one time limit, for all of it.
    headersTimeout: 0,
    bodyTimeout: 0,
    connect(options, connected) {
      // Node looks up no host that is an address already.
      const range = isIP(options.hostname) > 0 && closedRangeOf(options.hostname, allowed);
      if (range) queueMicrotask(() => connected(refusal(range), null));
      else connect(options, connected);
    },
  });
}
