import type { LookupAddress } from 'node:dns';
import { lookup } from 'node:dns/promises';
import { isIP } from 'node:net';
import type { LookupFunction } from 'node:net';
import { Agent, buildConnector } from 'undici';
import { SECOND_MS } from '../units/time.js';
import { closedRangeOf } from './address-rules.js';
import { OutboundFailure } from './redirects.js';

const CONNECT_TIMEOUT_MS = 10 * SECOND_MS;
const KEEP_ALIVE_MS = 2 * SECOND_MS;

/**
 * The message leaves out the address, which would tell a tenant what the operator's names resolve
 * to.
 */
const blockedAddress = (range = 'unknown') =>
  new OutboundFailure(
    `The target's address is ${range}, so no request was sent there. ` +
      'An operator can allow it with CLOUDYARD_OUTBOUND_ALLOW.',
  );

/**
 * A socket gets exactly the addresses that were checked, so DNS cannot change between the check and
 * the connection.
 */
function guardedLookup(allowed: readonly string[]): LookupFunction {
  // The system's resolver has few threads. Concurrent lookups of a name are shared, so a name that
  // hangs takes only one thread.
  const inFlight = new Map<string, Promise<LookupAddress[]>>();
  return (name, { all }, callback) => {
    const resolving =
      inFlight.get(name) ?? lookup(name, { all: true }).finally(() => inFlight.delete(name));
    inFlight.set(name, resolving);
    resolving.then(
      (found) => {
        const ranges = found.map(({ address }) => closedRangeOf(address, allowed));
        const open = found.filter((_, at) => !ranges[at]);
        if (!open[0]) callback(blockedAddress(ranges[0]), []);
        else if (all) callback(null, open);
        else callback(null, open[0].address, open[0].family);
      },
      (error: unknown) => callback(error as Error, []),
    );
  };
}

/** A dispatcher that connects only to public addresses, and to those that are `allowed`. */
export function guardedAgent(allowed: readonly string[]): Agent {
  const connect = buildConnector({ lookup: guardedLookup(allowed), timeout: CONNECT_TIMEOUT_MS });
  return new Agent({
    keepAliveTimeout: KEEP_ALIVE_MS,
    keepAliveMaxTimeout: KEEP_ALIVE_MS,
    // These are off, because each request has one overall time limit.
    headersTimeout: 0,
    bodyTimeout: 0,
    connect(options, connected) {
      // Node does not call `lookup` for a host that is already an address.
      const range = isIP(options.hostname) > 0 && closedRangeOf(options.hostname, allowed);
      if (range) queueMicrotask(() => connected(blockedAddress(range), null));
      else connect(options, connected);
    },
  });
}
