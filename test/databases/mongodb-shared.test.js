import { fillMongodb, readMongodb } from '../support/contents/mongodb.js';
import { assertGone } from '../support/crash-sweep.js';
import { takeSnapshot, verify } from '../support/databases.js';
import {
  eventually,
  longTest,
  refusal,
  scratch,
  times,
  until,
  useCloud,
  WAIT,
} from '../support/index.js';
import { hasMongodb, NEEDS_MONGODB, startSharedMongodb } from '../support/mongodb-programs.js';
import { addDocument, documentsOf, withMongodb } from '../support/mongodb.js';
import { connected, newName, newShare, poolFilled, requestFor, survey } from '../support/shared.js';

const MONGODB = { engine: 'mongodb' };
const REFUSED_LOGIN = /Authentication failed/;
const UNAUTHORIZED = { codeName: 'Unauthorized' };

(hasMongodb() ? describe : describe.skip)(`shared MongoDB (${NEEDS_MONGODB})`, () => {
  const cloud = useCloud({
    roles: ['api', 'worker'],
    docker: false,
    shared: ['mongodb'],
    env: { CLOUDYARD_SHARED_POOL: '2' },
  });
  let user, stranger;
  beforeAll(async () => ([user, stranger] = await times(2, () => cloud.newUser())));

  const newMongodb = (owner = user) => newShare(owner, 'database', MONGODB);
  const change = (share, verb, body) => user.post(`${share.path}/${verb}`, body, WAIT);
  const asAdmin = (use) => withMongodb({ connection_string: cloud.shared.mongodb.url }, use);
  const tracesOf = ({ database }) =>
    asAdmin(async (admin) => [
      ...(await admin.collection('system.users').find({ db: database }).toArray()),
      ...(await admin
        .collection('system.roles')
        .find({ _id: new RegExp(database) })
        .toArray()),
      ...(await admin.admin().listDatabases({ filter: { name: database } })).databases,
    ]);

  test('one comes from the pool, keeps its documents through a stop, and leaves nothing', async () => {
    await newMongodb();
    await poolFilled(cloud, 2);
    const made = await user.post('/databases', requestFor('database', MONGODB), {
      Prefer: 'wait=0',
    });
    expect(made).toMatchObject({
      status: 'RUNNING',
      server_version: expect.stringMatching(/^MongoDB 8/),
    });
    expect(made.connection_limit).toBeUndefined();
    const share = await connected(user, 'database', made);

    await withMongodb(share, async (db) => {
      await db.collection('notes').insertOne({ _id: 1 });
      await change(share, 'stop');
      await expect(db.collection('notes').findOne()).rejects.toMatchObject(UNAUTHORIZED);
    });
    await expect(documentsOf(share)).rejects.toThrow(REFUSED_LOGIN);
    await change(share, 'start');
    expect(await documentsOf(share)).toEqual([1]);

    expect(await tracesOf(share)).not.toEqual([]);
    await user.delete(share.path, undefined, WAIT);
    await assertGone(cloud, user, '/databases', share.id);
    expect(await tracesOf(share)).toEqual([]);
  });

  test("no tenant reads, writes or lists another's database, or widens its own rights", async () => {
    const [own, other] = [await newMongodb(), await newMongodb(stranger)];
    await addDocument(own, 1);
    await addDocument(other, 2);
    await withMongodb(own, async (db, client) => {
      const theirs = { db: other.database, coll: 'notes' };
      const aggregate = (stage) => ({ aggregate: 'notes', pipeline: [stage], cursor: {} });
      for (const [database, command] of [
        [other.database, { find: 'notes' }],
        [other.database, { insert: 'notes', documents: [{}] }],
        [other.database, { listCollections: 1 }],
        [other.database, { dropDatabase: 1 }],
        [own.database, aggregate({ $out: theirs })],
        [own.database, aggregate({ $merge: { into: theirs } })],
        [own.database, { grantRolesToUser: own.username, roles: ['dbOwner'] }],
        [own.database, { createUser: 'more', pwd: 'more', roles: [] }],
        [own.database, { profile: 2, slowms: 0 }],
        ['admin', { renameCollection: `${other.database}.notes`, to: `${own.database}.taken` }],
        ['admin', { find: 'system.users' }],
        ['admin', { currentOp: 1 }],
        ['admin', { getLog: 'global' }],
        ['local', { find: 'oplog.rs' }],
        ['elsewhere', { insert: 'notes', documents: [{}] }],
      ]) {
        await expect(client.db(database).command(command)).rejects.toMatchObject(UNAUTHORIZED);
      }
      const { databases } = await db.admin().listDatabases();
      expect(databases.map(({ name }) => name)).toEqual([own.database]);
    });
    const borrowed = own.connection_string.replace(`/${own.database}?`, `/${other.database}?`);
    await expect(documentsOf({ connection_string: borrowed })).rejects.toThrow(REFUSED_LOGIN);
    expect(await documentsOf(other)).toEqual([2]);
  });

  test('a restore has every type and kind of collection exactly, and the snapshot verifies', async () => {
    const source = await newMongodb();
    await fillMongodb(source);
    const snapshot = await takeSnapshot(user, source);
    const request = { name: newName(), snapshot_id: snapshot.id };
    const restored = await user.post('/databases/restore', request, WAIT);
    expect(restored).toMatchObject({ status: 'RUNNING', status_reason: '' });
    const copy = await connected(user, 'database', restored);
    expect(await readMongodb(copy)).toEqual(await readMongodb(source));

    expect(await verify(user, snapshot)).toMatchObject({
      status: 'PASSED',
      finding: expect.stringMatching(/^It holds 10 collections with 211 documents\. .* match/),
    });
    expect(await tracesOf({ database: `cy_${snapshot.id.replaceAll('-', '')}` })).toEqual([]);
  });

  longTest('verifying fails a snapshot that holds other documents than were recorded', async () => {
    const share = await newMongodb();
    expect(await verify(user, await takeSnapshot(user, share))).toMatchObject({ status: 'PASSED' });
    await addDocument(share, 1);
    const earlier = await takeSnapshot(user, share);
    await addDocument(share, 2);
    const later = await takeSnapshot(user, share);
    const swap =
      'UPDATE snapshots SET digests = (SELECT digests FROM snapshots WHERE id = $2) WHERE id = $1';
    await cloud.sql(swap, [earlier.id, later.id]);
    expect(await verify(user, earlier)).toMatchObject({
      status: 'FAILED',
      finding: expect.stringMatching(/documents of notes/),
    });
  });

  test('a rotation ends the old password, at once or after its grace period', async () => {
    const first = await newMongodb();
    await addDocument(first, 1);
    await change(first, 'rotate-credentials');
    const second = await connected(user, 'database', first);
    await expect(documentsOf(first)).rejects.toThrow(REFUSED_LOGIN);

    await change(first, 'rotate-credentials', { grace_seconds: 600 });
    const third = await connected(user, 'database', first);
    expect([await documentsOf(second), await documentsOf(third)]).toEqual([[1], [1]]);
    await change(first, 'rotate-credentials');
    for (const old of [second, third])
      await expect(documentsOf(old)).rejects.toThrow(REFUSED_LOGIN);
    expect(await documentsOf(await connected(user, 'database', first))).toEqual([1]);
  });

  longTest('over its size it takes only reads and deletes, until it has shrunk', async () => {
    const share = await newMongodb();
    const surveyed = (expected) => survey(cloud).then(() => until(user, share.path, expected));
    await withMongodb(share, async (db) => {
      const large = db.collection('large');
      const bytes = Buffer.alloc(15 * 2 ** 20);
      for (let n = 0; n < 70; n++) await large.insertOne({ _id: n, bytes });
      await surveyed({
        status_reason: expect.stringMatching(/more than its 1 GB.*delete documents/),
      });
      await expect(large.insertOne({})).rejects.toMatchObject(UNAUTHORIZED);
      expect(await large.countDocuments({ _id: 1 })).toBe(1);
      await large.deleteMany({ _id: { $lt: 10 } });
      await surveyed({ status_reason: '' });
      await large.insertOne({});
    });
    expect((await user.get(share.path)).used_bytes).toBeGreaterThan(60 * 15 * 2 ** 20);
    await user.delete(share.path, undefined, WAIT);
  });

  longTest('it says when its server is down, and when it is gone from there', async () => {
    const share = await newMongodb();
    await addDocument(share, 1);
    await cloud.shared.mongodb.stop();
    await until(user, share.path, {
      status: 'STARTING',
      status_reason: expect.stringMatching(/cannot be used/),
    });
    await cloud.shared.mongodb.start();
    await until(user, share.path, { status: 'RUNNING' });
    expect(await documentsOf(share)).toEqual([1]);

    await asAdmin((_, client) => client.db(share.database).command({ dropRole: 'tenant' }));
    await survey(cloud);
    await until(user, share.path, {
      status: 'FAILED',
      status_reason: expect.stringMatching(/is gone/),
    });
  });

  longTest(
    'a worker without the tools, or with a server that asks for no password, says so',
    async () => {
      const share = await newMongodb();
      const open = await startSharedMongodb(scratch(), { asksForPasswords: false });
      try {
        await Promise.all(cloud.workers.map((worker) => worker.kill('SIGTERM')));
        const listings = `${cloud.shared.mongodb.listing},${open.url}?name=open`;
        await cloud.spawn('worker', { PATH: '/nowhere', CLOUDYARD_SHARED_MONGODB_URLS: listings });
        await eventually(async () =>
          expect(await cloud.sql(`SELECT fault FROM shared_servers WHERE name = 'open'`)).toEqual([
            { fault: expect.stringMatching(/lets anyone in without a password/) },
          ]),
        );
        expect(await change(share, 'snapshots', {})).toMatchObject({
          status: 'ERROR',
          status_reason: expect.stringMatching(/must install mongodump/),
        });
      } finally {
        await open.stop();
      }
    },
  );

  test('an engine without a shared server says what an operator must install', async () => {
    expect(refusal(await user.try.post('/databases', requestFor('database')))).toMatchObject({
      status: 400,
      message: expect.stringMatching(
        /install PostgreSQL, and list it in CLOUDYARD_SHARED_POSTGRES_URLS/,
      ),
    });
  });
});
