import { assertGone } from '../crash-sweep.js';
import { newName, provision } from '../databases.js';
import { connected, KINDS } from '../shared.js';
import { AT_ONCE, onlyOnce, scenario } from './scenario.js';
import { idsOf, keepLoggingIn } from './shared.js';

const { path, write, read } = KINDS.database;
export const HOSTED_FIELDS = { engine: 'postgres', tier: 'hosted' };

async function filled(user) {
  const database = await connected(user, 'database', await provision(user, path, HOSTED_FIELDS));
  await write(database, 'kept');
  return database;
}

const creations = ({ neon }) => neon.requests.filter(({ status }) => status === 201).length;

const SCENARIOS = {
  'hosted-create': scenario(({ cloud, user, post, settled, remove }) => ({
    arrange: () => creations(cloud),
    act: async () => idsOf(cloud, await post(path, { name: newName('db'), ...HOSTED_FIELDS })),
    assert: async (id, before) => {
      const database = await connected(user, 'database', await settled(`${path}/${id}`, 'RUNNING'));
      await write(database, 'new');
      expect([await read(database), creations(cloud)]).toEqual(['new', before + 1]);
      await remove(path, database);
      expect(cloud.neon.projectsOf(database)).toEqual([]);
    },
  })),

  'hosted-rotate': scenario(({ cloud, user, post, settled }) => {
    const made = onlyOnce(() => filled(user));
    return {
      arrange: async () => {
        const old = await connected(user, 'database', await made());
        return {
          old,
          ids: await idsOf(cloud, old),
          failures: keepLoggingIn(user, 'database', old),
        };
      },
      act: ({ old, ids }) => post(`${old.path}/rotate-credentials`).then(() => ids),
      assert: async (_, { old, failures }) => {
        const now = await connected(user, 'database', await settled(old.path, 'RUNNING'));
        expect(await failures()).toEqual([]);
        expect([now.username, await read(now)]).toEqual([old.username, 'kept']);
        await expect(read(old)).rejects.toThrow(/authentication failed/);
      },
    };
  }),

  'hosted-delete': scenario(({ cloud, user }) => ({
    arrange: async () => {
      const database = await filled(user);
      return { database, ids: await idsOf(cloud, database) };
    },
    act: ({ database, ids }) => user.delete(database.path, undefined, AT_ONCE).then(() => ids),
    assert: async (id, { database }) => {
      await assertGone(cloud, user, path, id);
      expect(cloud.neon.projectsOf(database)).toEqual([]);
    },
  })),
};

export const HOSTED = Object.fromEntries(
  Object.entries(SCENARIOS).map(([name, build]) => [
    name,
    Object.assign(build, { cloud: { docker: false, neon: true } }),
  ]),
);
