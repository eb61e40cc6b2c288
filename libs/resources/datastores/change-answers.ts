import type { Change } from '#reconcile';
import { presentDatastore } from './datastore.dto.js';
import { isPrimary } from './datastore.entity.js';
import type { DatastoreWithSet } from './datastore.entity.js';

/** Says how it stands, which may not yet be how it was asked to. */
export const answerPower = (change: Change<DatastoreWithSet>) =>
  change.answer((found) => {
    const { status, status_reason: reason } = presentDatastore(found);
    return { message: `The ${found.datastore.kind} is ${status}. ${reason}`.trim() };
  });

export const answerRotation = (change: Change<DatastoreWithSet>) =>
  change.answer(({ set }) => ({
    message: set.isRotating
      ? 'The password is being changed.'
      : 'The password is changed. Fetch the connection string again.',
  }));

export const answerPromotion = (change: Change<DatastoreWithSet>) =>
  change.answer((found) => ({
    message:
      isPrimary(found) && found.datastore.status === 'RUNNING'
        ? 'It is a database of its own. Fetch its connection string again.'
        : 'It is being promoted.',
  }));
