import type { Change } from '#reconcile';
import { presentDatastore } from './datastore.dto.js';
import type { DatastoreWithSet } from './datastore.entity.js';

/** Reports the current status, which may not yet be the one that was asked for. */
export const answerStartOrStop = (change: Change<DatastoreWithSet>) =>
  change.answer((resource) => {
    const { status, status_reason: reason } = presentDatastore(resource);
    return { message: `The ${resource.datastore.kind} is ${status}. ${reason}`.trim() };
  });

export const answerRotation = (change: Change<DatastoreWithSet>) =>
  change.answer(({ set }) => ({
    message: set.isRotating
      ? 'The password is being changed.'
      : `The password is changed. Fetch the connection string again.${set.previousLoginUntil ? ' The old one still works.' : ''}`,
  }));
