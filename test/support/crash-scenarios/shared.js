import { assertGone } from '../crash-sweep.js';
import { WAIT } from '../index.js';
import { connected, KINDS, namesOnServers, newName, newShare, requestFor } from '../shared.js';
import { AT_ONCE, onlyOnce, scenario } from './scenario.js';

/** With no pool, every change to a shared server is part of the operation that is swept. */
const NO_POOL = {
  docker: false,
  shared: ['postgres', 'redis'],
  env: { CLOUDYARD_SHARED_POOL: '0' },
};

/** The work is on its replica set. */
export async function idsOf(cloud, { id }) {
  const rows = await cloud.sql('SELECT set_id FROM datastores WHERE id = $1', [id]);
  return [id, ...rows.map(({ set_id }) => set_id)];
}

/** Logs in again and again with what the API gives. The function that it returns resolves to the failures. */
export function keepLoggingIn(user, kind, share) {
  const fetched = () => user.get(`${share.path}/connection`);
  const failures = [];
  let isOver = false;
  const loop = (async () => {
    while (!isOver) {
      const connection = await fetched();
      await KINDS[kind].read(connection).catch(async (error) => {
        const isCurrent = (await fetched()).connection_string === connection.connection_string;
        if (isCurrent) failures.push(error.message);
      });
    }
  })();
  return () => ((isOver = true), loop.then(() => failures));
}

function scenariosOf(kind) {
  const { path, write, read } = KINDS[kind];
  const filled = async (user) => {
    const share = await newShare(user, kind);
    await write(share, 'kept');
    return share;
  };
  const once = ({ cloud, user, settled, remove }) =>
    async function check(id, before, use) {
      const share = await connected(user, kind, await settled(`${path}/${id}`, 'RUNNING'));
      await use(share);
      await remove(path, share);
      expect(await namesOnServers(cloud)).toEqual(before);
    };

  return {
    create: scenario((steps) => ({
      arrange: () => namesOnServers(steps.cloud),
      act: async () => idsOf(steps.cloud, await steps.post(path, requestFor(kind))),
      assert: (id, before) =>
        once(steps)(id, before, async (share) => {
          await write(share, 'new');
          expect(await read(share)).toBe('new');
        }),
    })),

    rotate: scenario(({ cloud, user, post, settled }) => {
      const made = onlyOnce(() => filled(user));
      return {
        arrange: async () => {
          const old = await connected(user, kind, await made());
          return { old, ids: await idsOf(cloud, old), failures: keepLoggingIn(user, kind, old) };
        },
        act: ({ old, ids }) => post(`${old.path}/rotate-credentials`).then(() => ids),
        assert: async (_, { old, failures }) => {
          const now = await connected(user, kind, await settled(old.path, 'RUNNING'));
          expect(await failures()).toEqual([]);
          expect([now.username, await read(now)]).toEqual([old.username, 'kept']);
          await expect(read(old)).rejects.toThrow(/authentication failed|WRONGPASS/);
        },
      };
    }),

    restore: scenario((steps) => {
      const { cloud, user, post } = steps;
      const taken = onlyOnce(async () =>
        user.post(`${(await filled(user)).path}/snapshots`, {}, WAIT),
      );
      return {
        arrange: () => taken().then(() => namesOnServers(cloud)),
        act: async () => {
          const request = { name: newName(), snapshot_id: (await taken()).id };
          return idsOf(cloud, await post(`${path}/restore`, request));
        },
        assert: (id, before) =>
          once(steps)(id, before, async (copy) => expect(await read(copy)).toBe('kept')),
      };
    }),

    delete: scenario(({ cloud, user }) => ({
      arrange: async () => {
        const share = await filled(user);
        return { share, ids: await idsOf(cloud, share) };
      },
      act: ({ share, ids }) => user.delete(share.path, undefined, AT_ONCE).then(() => ids),
      assert: async (id, { share }) => {
        await assertGone(cloud, user, path, id);
        expect(await namesOnServers(cloud, share)).toEqual([]);
      },
    })),
  };
}

export const SHARED = Object.fromEntries(
  Object.keys(KINDS).flatMap((kind) =>
    Object.entries(scenariosOf(kind)).map(([verb, build]) => [
      `shared-${kind}-${verb}`,
      Object.assign(build, { cloud: NO_POOL }),
    ]),
  ),
);
