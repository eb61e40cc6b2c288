import { assertGone } from '../crash-sweep.js';
import {
  addNote,
  connectionOf,
  createNotes,
  eventsOf,
  newDatabase,
  newName,
  newReplica,
  notesOf,
} from '../databases.js';
import { eventually, WAIT } from '../index.js';
import { AT_ONCE, onlyOnce, scenario } from './scenario.js';
import { query } from '../clients.js';
import { downloadDump, uploadDump } from '../dumps.js';

const ENGINE = process.env.CLOUDYARD_SWEEP_ENGINE ?? 'postgres';
const SMALL = { allocated_storage: 1, instance_type: 'basic-1' };

/** A database's work is on its own id, its replica set's and its volume's. */
export async function idsOf(cloud, id) {
  const [ids] = await cloud.sql(
    `SELECT coalesce(promoted_to_set_id, set_id) AS own, set_id, volumes.id AS volume
     FROM datastores JOIN volumes ON holder_id = datastores.id WHERE datastores.id = $1`,
    [id],
  );
  return [id, ...new Set(Object.values(ids))];
}

async function withNote(user, fields) {
  const db = await newDatabase(user, ENGINE, fields);
  await createNotes(db.connection);
  await addNote(db.connection, 1);
  return db;
}

async function assertAllGone(cloud, user, ids) {
  for (const id of ids) await assertGone(cloud, user, '/databases', id);
}

/** Checks that it has one server and one front and takes writes, then that it leaves nothing. */
async function assertWhole({ cloud, user, settled }, id, check) {
  await settled(`/databases/${id}`, 'RUNNING');
  const ids = await idsOf(cloud, id);
  await check(await connectionOf(user, { id }));
  const containers = await Promise.all(ids.map((each) => cloud.containers(each)));
  expect(containers.map(({ length }) => length)).toEqual([1, 1, 0]);
  await user.delete(`/databases/${id}`, undefined, WAIT);
  await assertAllGone(cloud, user, ids);
}

async function assertWritable(connection) {
  await addNote(connection, 2);
  expect(await notesOf(connection)).toEqual([1, 2]);
}

/** @param prepare resolves to how an import or an export is begun, and how its effect is checked. */
const transfer = (prepare) =>
  scenario((steps) => {
    const { cloud, user, settled } = steps;
    const db = onlyOnce(() => withNote(user));
    return {
      arrange: async () => prepare(steps, await db()),
      act: async ({ begin }) => (await begin()).id,
      assert: async (id, { check }) => {
        await settled(`/database-transfers/${id}`, 'SUCCEEDED');
        await check(id);
        expect(await cloud.containers(id)).toEqual([]);
        await user.delete(`/database-transfers/${id}`);
      },
    };
  });

export const DATABASES = {
  'database-create': scenario((steps) => ({
    act: async () => {
      const { id } = await steps.post('/databases', { name: 'swept', engine: ENGINE, ...SMALL });
      return idsOf(steps.cloud, id);
    },
    assert: (id) => assertWhole(steps, id, createNotes),
  })),

  'database-rotate': scenario(({ cloud, user, post, settled }) => {
    const made = onlyOnce(() => withNote(user));
    /** A password that is replaced between being fetched and being tried has not failed. */
    async function tryStored(db) {
      const connection = await connectionOf(user, db);
      await notesOf(connection).catch(async (error) => {
        const now = await connectionOf(user, db);
        if (now.connection_string === connection.connection_string) throw error;
      });
    }
    return {
      arrange: async () => ({ db: await made(), old: await connectionOf(user, await made()) }),
      act: async (scene) => {
        await post(`${scene.db.path}/rotate-credentials`);
        scene.trying = (async () => {
          while ((await user.get(scene.db.path)).status_reason) await tryStored(scene.db);
        })();
        return idsOf(cloud, scene.db.id);
      },
      assert: async (_, { db, old, trying }) => {
        await trying;
        await settled(db.path, 'RUNNING');
        expect(await notesOf(await connectionOf(user, db))).toEqual([1]);
        await expect(notesOf(old)).rejects.toThrow(/denied|authentication failed/);
      },
    };
  }),

  'database-promote': scenario((steps) => {
    const { cloud, user, post } = steps;
    const primary = onlyOnce(() => withNote(user));
    return {
      arrange: async () => newReplica(user, await primary()),
      act: ({ id, path }) => post(`${path}/promote`).then(() => idsOf(cloud, id)),
      assert: async (id) => {
        await assertWhole(steps, id, assertWritable);
        expect(await notesOf((await primary()).connection)).toEqual([1]);
        expect((await eventsOf(cloud, { id })).filter((it) => /PROMOTED/.test(it))).toHaveLength(1);
      },
    };
  }),

  'database-restore': scenario((steps) => {
    const { cloud, user, post } = steps;
    return {
      arrange: onlyOnce(async () =>
        user.post(`${(await withNote(user)).path}/snapshots`, {}, WAIT),
      ),
      act: async ({ id: snapshot_id }) => {
        const { id } = await post('/databases/restore', { name: newName('copy'), snapshot_id });
        return idsOf(cloud, id);
      },
      assert: (id) => assertWhole(steps, id, assertWritable),
    };
  }),

  'database-restore-to-time': scenario((steps) => {
    const { cloud, user, post } = steps;
    const source = onlyOnce(() => withNote(user, { backup_schedule: '0 0 29 2 *' }));
    return {
      // Each time is past the archive's end, so the source's log is archived as a part of the restore.
      arrange: async () => {
        const db = await source();
        const atMs = Math.ceil(Date.now() / 1000) * 1000;
        await eventually(() => Date.now() > atMs);
        return { source_database_id: db.id, restore_time: new Date(atMs).toISOString() };
      },
      act: async (order) => {
        const { id } = await post('/databases/restore', { name: newName('copy'), ...order });
        const [, sourceSetId] = await idsOf(cloud, order.source_database_id);
        return [...(await idsOf(cloud, id)), sourceSetId];
      },
      assert: async (id) => {
        await assertWhole(steps, id, assertWritable);
        expect((await user.get(`${(await source()).path}/restore-window`)).gaps).toEqual([]);
      },
    };
  }),

  'database-import': transfer(async ({ user }, db) => {
    await query(db.connection, 'DROP TABLE IF EXISTS notes');
    const { id } = await user.post(`${db.path}/imports`, {}, WAIT);
    // A second load would succeed, and double the row.
    const dump = 'CREATE TABLE IF NOT EXISTS notes (n int); INSERT INTO notes VALUES (1);';
    return {
      begin: () => uploadDump(user, id, dump),
      check: async () => expect(await notesOf(db.connection)).toEqual([1]),
    };
  }),

  'database-export': transfer(({ user, post }, db) => ({
    begin: () => post(`${db.path}/exports`, {}),
    check: async (id) => expect(await downloadDump(user, id)).toMatch(/CREATE TABLE \S*notes/),
  })),

  'database-delete': scenario(({ cloud, user }) => ({
    arrange: async () => idsOf(cloud, (await newDatabase(user, ENGINE)).id),
    act: (ids) => user.delete(`/databases/${ids[0]}`, undefined, AT_ONCE).then(() => ids),
    assert: (_, ids) => eventually(() => assertAllGone(cloud, user, ids)),
  })),
};

/** What those need on the host. */
export const DATABASE_IMAGES = { postgres: ['postgres17', 'postgres'], mysql: ['mariadb'] }[
  ENGINE
] ?? [ENGINE];
