import { assertGone } from '../crash-sweep.js';
import { connectionOf, newDatabase, newReplica, settled } from '../databases.js';
import { eventually, until, WAIT } from '../index.js';
import { hasMongodb } from '../mongodb-programs.js';
import { addDocument, documentsOf, hasMongodbImage, withMongodb } from '../mongodb.js';
import { requestFor } from '../shared.js';
import { idsOf } from './databases.js';
import { onlyOnce, scenario } from './scenario.js';

async function assertWorksAndGoes({ cloud, user, settled }, id) {
  await settled(`/databases/${id}`, 'RUNNING');
  const connection = await connectionOf(user, { id });
  await addDocument(connection, 1);
  expect(await documentsOf(connection)).toEqual([1]);
  await user.delete(`/databases/${id}`, undefined, WAIT);
  await assertGone(cloud, user, '/databases', id);
}

const create = scenario((steps) => ({
  act: async () => {
    const small = { allocated_storage: 1, instance_type: 'basic-1' };
    const { id } = await steps.post('/databases', { name: 'swept', engine: 'mongodb', ...small });
    return idsOf(steps.cloud, id);
  },
  assert: async (id) => {
    const ids = await idsOf(steps.cloud, id);
    await assertWorksAndGoes(steps, id);
    for (const each of ids) expect(await steps.cloud.leftovers(each)).toEqual([]);
  },
}));

const switchover = scenario(({ cloud, user, post }) => {
  const pair = onlyOnce(async () => {
    const first = await newDatabase(user, 'mongodb');
    return { members: [first, await newReplica(user, first)], written: [] };
  });
  return {
    arrange: async () => {
      const { members, written } = await pair();
      const [first] = await Promise.all(members.map((it) => settled(user, it)));
      await addDocument(members[0].connection, written.push(written.length + 1));
      return first.role === 'PRIMARY' ? members.toReversed() : members;
    },
    act: ([target]) => post(`${target.path}/switchover`).then(() => idsOf(cloud, target.id)),
    assert: async (_, [target, former]) => {
      const { members, written } = await pair();
      await settled(user, target, { role: 'PRIMARY' });
      await until(user, former.path, { role: 'REPLICA', is_streaming: true });
      expect(await documentsOf(members[0].connection)).toEqual(written);
    },
  };
});

const createShared = scenario((steps) => {
  const { cloud, post } = steps;
  const namesOnServer = () =>
    withMongodb({ connection_string: cloud.shared.mongodb.url }, async (admin) => [
      ...(await admin.collection('system.users').distinct('_id')),
      ...(await admin.collection('system.roles').distinct('_id')),
      ...(await admin.admin().listDatabases()).databases.map(({ name }) => name),
    ]);
  return {
    act: async () => {
      const { id } = await post('/databases', requestFor('database', { engine: 'mongodb' }));
      const [{ set_id }] = await cloud.sql('SELECT set_id FROM datastores WHERE id = $1', [id]);
      return [id, set_id];
    },
    assert: async (id) => {
      await assertWorksAndGoes(steps, id);
      await eventually(async () => expect((await namesOnServer()).join()).not.toContain('cy_'));
    },
  };
});

const DEDICATED = { cloud: { images: ['mongodb'] } };
const NO_POOL = {
  cloud: { docker: false, shared: ['mongodb'], env: { CLOUDYARD_SHARED_POOL: '0' } },
};

/** Only those whose programs this machine can have. */
export const MONGODB = {
  ...(hasMongodbImage && {
    'mongodb-create': Object.assign(create, DEDICATED),
    'mongodb-switchover': Object.assign(switchover, DEDICATED),
  }),
  ...(hasMongodb() && { 'shared-mongodb-create': Object.assign(createShared, NO_POOL) }),
};
