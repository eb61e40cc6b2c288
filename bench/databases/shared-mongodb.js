// A shared MongoDB database against a bare createUser, on a connection that is open and on a new one.
import { times } from '../../test/support/index.js';
import { withMongodb } from '../../test/support/mongodb.js';
import { timed } from '../measure.js';
import { calm, create, resultOf, ROUNDS } from './shared.js';

const WARM_UP = 60;

const createUser = (client, database) =>
  client.db(database).command({ createUser: 'bare', pwd: 'bare', roles: ['readWrite'] });

export async function measureSharedMongodb(cloud) {
  const user = await cloud.newUser();
  const asAdmin = (use) =>
    withMongodb({ connection_string: cloud.shared.mongodb.url }, (_, client) => use(client));
  await calm(cloud);
  await times(WARM_UP, () => create(user, 'mongodb'));

  const [ours, connected, connecting] = [[], [], []];
  await asAdmin(async (kept) => {
    for (let round = 0; round < ROUNDS; round++) {
      await calm(cloud);
      ours.push((await timed(() => create(user, 'mongodb')))[0]);
      await calm(cloud);
      connected.push((await timed(() => createUser(kept, `kept_${round}`)))[0]);
      connecting.push((await timed(() => asAdmin((it) => createUser(it, `new_${round}`))))[0]);
    }
  });
  return [
    resultOf('A shared MongoDB database, against createUser', connected, ours),
    resultOf('The same, against logging in and createUser', connecting, ours),
  ];
}
