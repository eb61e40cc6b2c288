import { Datastore } from '../../../datastore.entity.js';
import { isChoosingPrimary } from '../../../replica-set.entity.js';
import type { ReplicaSetRows } from '../../../worker/backend.js';

// For work that throws a replica's data away, to have it copied from the primary again.

/** A request may have chosen the replica since the run began. Ask this of rows that are locked. */
export const isChosenForItsData = ({ set, members }: ReplicaSetRows, { id }: Datastore): boolean =>
  isChoosingPrimary(set) || members.some((member) => member.id === id && member.promotedToSetId);

export const discardedDataOf = ({ dataGeneration }: Datastore): Partial<Datastore> => ({
  dataGeneration: dataGeneration + 1,
  status: 'STARTING',
  isExpectedUp: false,
  isStreaming: false,
  appliedPosition: null,
});
