// Generated requests, for an api that has no worker: nothing that they ask for is ever carried out.
import { tryRoutes } from './route-tour.js';
import { tryS3 } from './s3.js';
import { trySqs } from './sqs.js';

export { Tally } from './tally.js';

export const API_ALONE = { roles: ['api'], docker: false };
/** The rest need a worker, a second host or a token from a mail. */
export const LEAST_SHARE_REACHED = 0.92;

const VALUES_PER_ACTION = 8;

/** @param perValue how many requests an operation gets for each value that it takes. */
export async function tryEverything(cloud, tally, seed, perValue) {
  await Promise.all([
    tryRoutes(cloud, tally, seed, perValue),
    trySqs(cloud, tally, seed, perValue * VALUES_PER_ACTION),
    tryS3(cloud, tally, seed, perValue * VALUES_PER_ACTION),
  ]);
}
