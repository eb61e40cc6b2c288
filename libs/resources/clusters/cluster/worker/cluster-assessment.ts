import type { Cluster } from '../cluster.entity.js';
import { isControl, isStaying } from '../../nodes/node.entity.js';
import type { ClusterNode } from '../../nodes/node.entity.js';
import { isWhole } from './cluster-context.js';
import type { Site } from './cluster-context.js';

/** Enough for a first control node to be replaced once. */
const DEADLINES_OF_SILENCE = 2;
const NOTES_SHOWN = 3;

interface Standing extends Pick<Cluster, 'condition' | 'silentSince' | 'settledRevision'> {
  isSettled: boolean;
  reason: string;
}

/** It is being added or taken away on purpose. */
const isMoved = ({ phase, cause }: ClusterNode) => phase !== 'active' && cause !== 'repair';

const isShort = ({ groups, nodes }: Site) =>
  groups.some(
    ({ id, desiredSize }) =>
      nodes.filter((it) => it.groupId === id && isStaying(it)).length < desiredSize,
  );

const isAiling = (site: Site) =>
  isShort(site) ||
  site.nodes.filter(isControl).length < site.cluster.controlAddresses.length ||
  site.nodes.some((node) => !isMoved(node) && !(node.phase === 'active' && node.isReady));

/** What the autoscaler has under way is no change of a user's, and none waits for it. */
function isAsAsked(site: Site): boolean {
  const nodes = site.nodes.filter((node) => !isMoved(node) || node.cause !== 'autoscaler');
  return isWhole({ ...site, nodes }) && !isShort(site) && site.cluster.sealedCredentials !== null;
}

function settledRevisionOf({ cluster, groups, nodes, notes }: Site, isDone: boolean): number {
  const isLeftOver = groups.some(
    ({ id, deletedAt }) => deletedAt && nodes.some((it) => it.groupId === id),
  );
  const hasSettled = isDone && !isLeftOver && (cluster.settledRevision > 0 || notes.length === 0);
  return hasSettled ? cluster.revision : cluster.settledRevision;
}

/** How a cluster stands at the end of a turn. @param lost the nodes whose disks are gone. */
export function standingOf(
  site: Site,
  hasAnswered: boolean,
  lost: ClusterNode[],
  now: Date,
): Standing {
  const { cluster, notes, deadlineMs } = site;
  const silentSince = hasAnswered
    ? null
    : ((cluster.isRepairAsked ? null : cluster.silentSince) ?? now);
  const isDone = hasAnswered && isAsAsked(site);
  const settledRevision = settledRevisionOf(site, isDone);
  const isSettled = isDone && !cluster.operation && settledRevision === cluster.revision;

  const isBeyondRepair =
    !hasAnswered && 2 * lost.filter(isControl).length > cluster.controlAddresses.length;
  const isLongSilent =
    silentSince !== null &&
    now.getTime() - silentSince.getTime() > DEADLINES_OF_SILENCE * deadlineMs;
  const isFailed = (isBeyondRepair && cluster.operation?.kind !== 'restore') || isLongSilent;
  const established = hasAnswered && !isAiling(site) ? 'running' : 'repairing';
  const living = settledRevision === 0 ? 'provisioning' : established;

  const advice = isBeyondRepair
    ? ['Its control nodes have lost their disks. Restore a backup.']
    : [];
  const reason = [...advice, ...new Set(notes)].slice(0, NOTES_SHOWN).join(' ');
  return {
    silentSince,
    settledRevision,
    isSettled,
    condition: isFailed ? 'failed' : living,
    reason: reason || (isSettled ? '' : 'Its next step is under way.'),
  };
}
