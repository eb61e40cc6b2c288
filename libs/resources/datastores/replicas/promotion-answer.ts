import { Change } from '#reconcile';
import { isPrimary } from '../datastore.entity.js';
import type { DatastoreWithSet } from '../datastore.entity.js';

export const answerPromotion = (change: Change<DatastoreWithSet>) =>
  change.answer((resource) => ({
    message:
      isPrimary(resource) && resource.datastore.status === 'RUNNING'
        ? 'It is a database of its own. Fetch its connection string again.'
        : 'It is being promoted.',
  }));
