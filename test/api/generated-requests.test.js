// `npm run drill -- requests` sends many more, from any seed.
import { useCloud } from '../support/index.js';
import { API_ALONE, LEAST_SHARE_REACHED, Tally, tryEverything } from '../support/requests/index.js';

const SEED = 1;
const cloud = useCloud(API_ALONE);

test('no generated request is a server error, hangs, or gets an answer outside its schema', async () => {
  const tally = new Tally(cloud.api.url);
  await tryEverything(cloud, tally, SEED, 1).finally(() => tally.close());
  const { requests, accepted, operations, neverAccepted, shareReached } = tally.summary;
  console.log(
    `${accepted} of ${requests} requests were accepted, by ${operations - neverAccepted.length} of ${operations} operations`,
  );

  expect(tally.faults).toEqual([]);
  // Requests that never got past a lookup or the validation would prove little.
  expect(shareReached < LEAST_SHARE_REACHED ? tally.unreached : {}).toEqual({});
});
