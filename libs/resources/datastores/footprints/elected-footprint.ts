// What the loss of each host would do to a set that elects its own primary. It follows `nextElectionStep`.
import type { Stop, StoredData } from '#resources/model';
import { canGoOnAlone, majorityOf } from '../dedicated/majority.js';

interface Placed {
  hostId: string;
}

type Outcome = Omit<Stop, 'subject' | 'hostId'>;

const countOn = (members: Placed[], hostId: string) =>
  members.filter((member) => member.hostId === hostId).length;

/** A write that a majority has is on another host too, unless the primary's host has a majority. */
export function electedReplicationOf(primary: Placed, replicas: Placed[]): StoredData['replica'] {
  const members = [primary, ...replicas];
  const together = countOn(members, primary.hostId);
  if (together === members.length) return undefined;
  return together < majorityOf(members.length) ? 'synchronous' : 'asynchronous';
}

export function electedOutcomesOf(
  proxyHostId: string | null,
  primary: Placed,
  replicas: Placed[],
  hostId: string,
): Outcome[] {
  const members = [primary, ...replicas];
  const survivors = members.length - countOn(members, hostId);
  if (survivors === 0) return [{ effect: 'down', reason: 'It has no replica on another host.' }];
  if (survivors < majorityOf(members.length)) {
    return canGoOnAlone(survivors, members.length)
      ? [{ effect: 'interrupted', reason: 'It has no majority until a worker has shrunk its set.' }]
      : [
          {
            effect: 'down',
            reason:
              'Most of its members run there, so only a forced switchover would give it a primary.',
          },
        ];
  }
  if (hostId === proxyHostId) return [{ effect: 'interrupted', reason: 'Its proxy runs there.' }];
  const reason = 'Its members have to elect another primary.';
  return hostId === primary.hostId ? [{ effect: 'interrupted', reason }] : [];
}
