// A shared MongoDB database against a bare createUser.
import { withMongodb } from '../../test/support/mongodb.js';
import { timed } from '../measure.js';
import { calm, create, resultOf, ROUNDS } from './shared.js';

export async function measureSharedMongodb(cloud) {
  const user = await cloud.newUser();
  const [bare, ours] = [[], []];
  await withMongodb({ connection_string: cloud.shared.mongodb.url }, async (_, client) => {
    for (let round = 0; round < ROUNDS; round++) {
      await calm(cloud);
      ours.push((await timed(() => create(user, 'mongodb')))[0]);
      await calm(cloud);
      const command = { createUser: 'bare', pwd: 'bare', roles: ['readWrite'] };
      bare.push((await timed(() => client.db(`bare_${round}`).command(command)))[0]);
    }
  });
  return resultOf('A shared MongoDB database', bare, ours);
}
