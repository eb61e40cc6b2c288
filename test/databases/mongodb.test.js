import { once } from 'node:events';
import { connect } from 'node:tls';
import { selfSigned } from '#dist/libs/resources/certificates/signing.js';
import { buildSystemImage, recipeOf } from '#drivers';
import { Terminal } from '../support/command.js';
import { fillMongodb, readMongodb } from '../support/contents/mongodb.js';
import { assertGone } from '../support/crash-sweep.js';
import {
  connectionOf,
  containerOf,
  directly,
  eventsOf,
  newDatabase,
  newReplica,
  provision,
  remove,
  renewCertificate,
  runIn,
  settled,
  takeSnapshot,
  verify,
} from '../support/databases.js';
import { eventually, longTest, refusal, shell, until, useCloud, WAIT } from '../support/index.js';
import {
  addDocument,
  documentsOf,
  expectOnlyCuts,
  hasMongodbImage,
  keepInserting,
  NEEDS_IMAGE,
  withMongodb,
} from '../support/mongodb.js';
import { startCommand } from '../support/running-command.js';
import { newGroup } from '../support/scaling.js';
import { cloudyard } from '../support/terminals.js';

const SLOWLY = { withinMs: 90_000 };
const REFUSED_LOGIN = /Authentication failed/;

(hasMongodbImage ? describe : describe.skip)(`dedicated MongoDB (${NEEDS_IMAGE})`, () => {
  const cloud = useCloud({ roles: ['api', 'worker'], images: ['mongodb'] });
  let user, first, connection;
  beforeAll(async () => (user = await cloud.newUser()));

  const overTls = ({ tls_connection_string: url }) => ({ connection_string: url });
  const helloAt = (way) => withMongodb(way, (db) => db.command({ hello: 1 }));
  const ownWayTo = async (member) => directly(await connectionOf(user, member));
  const allSettled = (members) => Promise.all(members.map((it) => settled(user, it, {}, SLOWLY)));
  const wroteMore = ({ seen }, count = seen.acknowledged.length) =>
    eventually(() => seen.acknowledged.length > count + 20, SLOWLY);

  /** The member that the API calls the primary, once all have settled. It must be the one that takes writes. */
  async function primaryOf(members) {
    return eventually(async () => {
      const rows = await allSettled(members);
      const primaries = members.filter((_, n) => rows[n].role === 'PRIMARY');
      expect(primaries).toHaveLength(1);
      expect(await helloAt(await ownWayTo(primaries[0]))).toMatchObject({
        isWritablePrimary: true,
      });
      return primaries[0];
    }, SLOWLY);
  }

  /** Its server ends, and cannot start again on its data. */
  async function breakServerOf(...members) {
    const containers = await Promise.all(members.map((it) => containerOf(cloud, user, it)));
    for (const it of containers)
      await runIn(it, 'cd /data/db/live && rm WiredTiger.wt && echo broken >WiredTiger.wt');
    await Promise.all(containers.map((it) => it.kill()));
  }

  test('the stock driver uses transactions and change streams, and only its own database', async () => {
    first = await newDatabase(user, 'mongodb', {
      name: 'orders',
      parameters: { cursortimeoutmillis: 5000 },
    });
    ({ connection } = first);
    expect(first).toMatchObject({
      server_version: expect.stringMatching(/^MongoDB 8\.0\./),
      parameters: { cursorTimeoutMillis: '5000' },
    });
    await withMongodb(connection, async (db, client) => {
      const notes = await db.createCollection('notes');
      const changes = notes.watch();
      await changes.tryNext();
      await client.withSession((session) =>
        session.withTransaction(() => notes.insertOne({ _id: 1 }, { session })),
      );
      expect(await changes.next()).toMatchObject({ fullDocument: { _id: 1 } });
      for (const command of [{ shutdown: 1 }, { replSetStepDown: 60 }, { find: 'system.users' }]) {
        await expect(db.admin().command(command)).rejects.toMatchObject({
          codeName: 'Unauthorized',
        });
      }
    });
    const anonymous = { connection_string: connection.connection_string.replace(/\/\/.*@/, '//') };
    await expect(documentsOf(anonymous)).rejects.toThrow(/requires authentication/);
  });

  test.each([
    [{ pooling_enabled: true }, /only for postgres/],
    [{ synchronous: true }, /wait for a majority of its members already/],
    [{ metrics_enabled: true }, /no exporter/],
    [{ tls_enabled: false }, /members use TLS with each other/],
    [{ parameters: { enableLocalhostAuthBypass: true } }, /those of mongodb are/],
  ])('%j is refused with its cause', async (fields, cause) => {
    const expected = { status: 400, message: expect.stringMatching(cause) };
    const request = { name: 'refused', engine: 'mongodb', ...fields };
    expect(refusal(await user.try.post('/databases', request))).toMatchObject(expected);
    expect(refusal(await user.try.patch(first.path, fields))).toMatchObject(expected);
  });

  test('the driver verifies its certificate, which is renewed without a cut', async () => {
    const stranger = {
      ca: (await selfSigned('Another authority')).chain,
      serverSelectionTimeoutMS: 500,
    };
    await expect(documentsOf(overTls(connection), stranger)).rejects.toThrow(/verify|certificate/);
    const servedSerial = async () => {
      const socket = connect({
        host: connection.host,
        port: connection.port,
        ca: connection.ca_certificate,
      });
      await once(socket, 'secureConnect');
      const { serialNumber } = socket.getPeerCertificate();
      return (socket.destroy(), serialNumber);
    };
    await withMongodb(
      overTls(connection),
      async (db) => {
        const { connectionId } = await db.command({ hello: 1 });
        await renewCertificate(cloud, first, servedSerial);
        expect(await db.command({ hello: 1 })).toMatchObject({ connectionId });
      },
      { ca: connection.ca_certificate },
    );
    expect(await documentsOf(overTls(connection), { ca: connection.ca_certificate })).toEqual([1]);
  });

  longTest('a clone has every type and kind of collection exactly', async () => {
    await fillMongodb(connection);
    const clone = await provision(user, `${first.path}/clone`);
    expect(await readMongodb(clone.connection)).toEqual(await readMongodb(connection));
    await remove(user, clone);
    await assertGone(cloud, user, '/databases', clone.id);
  });

  test('a restore to a time is refused with its cause', async () => {
    const toATime = { name: 'refused', restore_time: new Date().toISOString() };
    expect(refusal(await user.try.post(`${first.path}/clone`, toATime))).toMatchObject({
      status: 400,
      message: expect.stringMatching(/only with dedicated postgres/),
    });
  });

  longTest(
    'a snapshot that is taken under transactions is of one instant, and verifies',
    async () => {
      const db = await newDatabase(user, 'mongodb');
      const totalOf = (way) =>
        withMongodb(way, async (it) => {
          const [a, z] = await Promise.all(['a', 'z'].map((name) => it.collection(name).findOne()));
          return { total: a.n + z.n, hasMoved: z.n > 0 };
        });
      let snapshot;
      await withMongodb(db.connection, async (it, client) => {
        for (const name of ['a', 'z']) await it.collection(name).insertOne({ n: 0 });
        await it.collection('m').insertMany(Array.from({ length: 20_000 }, (_, n) => ({ n })));
        const taking = takeSnapshot(user, db).then((taken) => (snapshot = taken));
        const move = async (session) => {
          await it.collection('a').updateOne({}, { $inc: { n: -1 } }, { session });
          await it.collection('z').updateOne({}, { $inc: { n: 1 } }, { session });
        };
        const moveOnce = () => client.withSession((session) => session.withTransaction(move));
        await Promise.all([
          taking,
          eventually(() => moveOnce().then(() => Boolean(snapshot)), { everyMs: 0 }),
        ]);
      });
      expect(await verify(user, snapshot)).toMatchObject({
        status: 'PASSED',
        finding: expect.stringMatching(
          /validated 3 collection.* 20002 document.* 1 collection checksum.*was changing/,
        ),
      });
      const copy = await provision(user, '/databases/restore', { snapshot_id: snapshot.id });
      expect(await totalOf(copy.connection)).toEqual({ total: 0, hasMoved: true });
      await remove(user, db, copy);
    },
  );

  longTest('a bound group and a forwarded port reach it', async () => {
    const group = await newGroup(user, {
      image: 'cloudyard/mongodb',
      cmd: ['sleep', '3600'],
      desired_count: 1,
      stop_grace_seconds: 0,
      uses: [{ database: first.name }],
    });
    const [{ instance_id: id }] = await group.members();
    const script = `import os, pymongo; print(pymongo.MongoClient(os.environ['MONGODB_URI']).get_database().notes.find_one())`;
    expect((await shell(user, { id }, `python3 -c "${script}"`)).stdout).toBe("{'_id': 1}\n");
    await group.delete();

    const forward = startCommand(
      cloudyard(`port-forward db/${first.id} :`),
      new Terminal(user).env,
    );
    try {
      const [address] = await eventually(() => /127\.0\.0\.1:\d+/.exec(forward.text) ?? false);
      const forwarded = connection.tls_connection_string.replace(/(?<=@)[^/]+/, address);
      const verifying = { ca: connection.ca_certificate };
      expect(await documentsOf({ connection_string: forwarded }, verifying)).toEqual([1]);
    } finally {
      await forward.stop();
    }
  });

  test('without a source of its program, the build of its image says what to install', async () => {
    // With another package, it is not in this machine's cache.
    const recipe = recipeOf('mongodb');
    const uncached = { ...recipe, packages: [...recipe.packages, 'less'] };
    const { PATH, CONDA_CHANNEL_ALIAS = '' } = process.env;
    Object.assign(process.env, { PATH: '/nowhere', CONDA_CHANNEL_ALIAS: '' });
    try {
      await expect(buildSystemImage(cloud.docker, uncached)).rejects.toThrow(
        /^The image .* Install micromamba/,
      );
    } finally {
      Object.assign(process.env, { PATH, CONDA_CHANNEL_ALIAS });
    }
  });

  let members;

  longTest('replicas have the documents, take no write, and cannot be promoted away', async () => {
    members = [first, await newReplica(user, first), await newReplica(user, first)];
    for (const replica of members.slice(1)) {
      expect(await documentsOf(replica.connection)).toEqual([1]);
      await expect(addDocument(replica.connection, 9)).rejects.toThrow(/not primary/);
      await settled(user, replica, {
        role: 'REPLICA',
        is_streaming: true,
        replication_lag_seconds: 0,
      });
    }
    expect(refusal(await user.try.post(`${members[1].path}/promote`))).toMatchObject({
      status: 400,
      message: expect.stringMatching(/Clone its primary/),
    });
  });

  longTest('a switchover loses no write, and the connection string follows it', async () => {
    const writer = keepInserting(connection, 1000);
    for (const target of [members[2], members[1]]) {
      await wroteMore(writer);
      await user.post(`${target.path}/switchover`, {}, WAIT);
      expect(await primaryOf(members)).toBe(target);
      expect(await eventsOf(cloud, target)).toContain('DATABASE_SWITCHOVER');
    }
    await wroteMore(writer);
    const { acknowledged, longestPauseMs } = await writer.end();
    console.error(`The longest pause of two switchovers was ${Math.round(longestPauseMs)} ms`);
    expectOnlyCuts(writer.seen, 2);
    expect(await documentsOf(connection)).toEqual(expect.arrayContaining(acknowledged));
  });

  longTest('with no worker, a killed primary is replaced and loses no majority write', async () => {
    const killed = await primaryOf(members);
    const container = await containerOf(cloud, user, killed);
    await Promise.all(cloud.workers.map((worker) => worker.kill()));
    const writers = [1e6, 2e6, 3e6].map((from) =>
      keepInserting(connection, from, { w: 'majority' }),
    );
    await Promise.all(writers.map((it) => wroteMore(it)));
    await container.kill();
    await Promise.all(writers.map((it) => wroteMore(it)));
    const seen = await Promise.all(writers.map((it) => it.end()));
    console.error(`A killed primary paused writes for ${Math.round(seen[0].longestPauseMs)} ms`);
    for (const it of seen) expectOnlyCuts(it, 1);
    const acknowledged = seen.flatMap((it) => it.acknowledged);
    expect(await documentsOf(connection)).toEqual(expect.arrayContaining(acknowledged));

    await cloud.spawn('worker');
    await settled(user, killed, { role: 'REPLICA', is_streaming: true }, SLOWLY);
    expect(await eventsOf(cloud, await primaryOf(members))).toContain('DATABASE_FAILOVER');
    const all = await documentsOf(connection);
    await eventually(async () => expect(await documentsOf(await ownWayTo(killed))).toEqual(all));
  });

  longTest('a frozen primary is replaced, and follows the new one when it wakes', async () => {
    const frozen = await primaryOf(members);
    const container = await containerOf(cloud, user, frozen);
    const signal = (name) => runIn(container, `kill -${name} $(pidof mongod)`);
    await signal('STOP');
    await until(user, frozen.path, { role: 'REPLICA' }, SLOWLY);
    await addDocument(connection, 2);
    await signal('CONT');
    expect(await primaryOf(members)).not.toBe(frozen);
    await eventually(async () => expect(await documentsOf(await ownWayTo(frozen))).toContain(2));
  });

  longTest('a stop, a start and a rotation reach every member', async () => {
    const { path } = await primaryOf(members);
    const documents = await documentsOf(connection);
    await user.post(`${path}/stop`, undefined, WAIT);
    for (const member of members) await until(user, member.path, { status: 'STOPPED' });
    await user.post(`${path}/start`, undefined, WAIT);
    const primary = await primaryOf(members);
    expect(await documentsOf(connection)).toEqual(documents);

    await user.post(`${primary.path}/rotate-credentials`, { grace_seconds: 600 }, WAIT);
    const between = await connectionOf(user, primary);
    for (const way of [connection, between]) expect(await documentsOf(way)).toEqual(documents);
    await user.post(`${primary.path}/rotate-credentials`, {}, WAIT);
    for (const old of [connection, between])
      await expect(documentsOf(old)).rejects.toThrow(REFUSED_LOGIN);
    connection = await connectionOf(user, primary);
    for (const member of members)
      expect(await documentsOf(await ownWayTo(member))).toEqual(documents);
  });

  longTest('without a majority it says so, and only a forced switchover goes on', async () => {
    const primary = await primaryOf(members);
    const [survivor, other] = members.filter((it) => it !== primary);
    const documents = await documentsOf(connection);
    await breakServerOf(primary, other);
    for (const { path } of [primary, other]) await until(user, path, { status: 'FAILED' }, SLOWLY);
    await expect(addDocument(connection, 9, { serverSelectionTimeoutMS: 2000 })).rejects.toThrow();
    expect(await user.get(survivor.path)).toMatchObject({ role: 'REPLICA', is_streaming: false });

    await user.post(`${survivor.path}/switchover`, { force: true }, WAIT);
    expect(await documentsOf(connection)).toEqual(documents);
    expect(await primaryOf(members)).toBe(survivor);
    expect(await documentsOf(await ownWayTo(primary))).toEqual(documents);
  });

  longTest('a set of two goes on once its other member has failed for good', async () => {
    const primary = await primaryOf(members);
    const [survivor, deleted] = members.filter((it) => it !== primary);
    await remove(user, deleted);
    expect((await helloAt(connection)).hosts).toHaveLength(2);
    await addDocument(connection, 3);

    await breakServerOf(primary);
    await until(user, survivor.path, { role: 'PRIMARY', status: 'RUNNING' }, SLOWLY);
    await addDocument(connection, 4);
    expect(await primaryOf([primary, survivor])).toBe(survivor);
    expect((await documentsOf(await ownWayTo(primary))).slice(0, 4)).toEqual([1, 2, 3, 4]);

    await remove(user, primary);
    await addDocument(connection, 5);
    await remove(user, survivor);
    for (const { id } of members) await assertGone(cloud, user, '/databases', id);
  });
});
