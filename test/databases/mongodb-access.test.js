// A set of MongoDB with TLS required, inside its VPC, and at another size.
import { Terminal } from '../support/command.js';
import {
  connectionOf,
  containerOf,
  newDatabase,
  newReplica,
  remove,
  settled,
  takeSnapshot,
  verify,
} from '../support/databases.js';
import { eventually, launch, longTest, shell, useLongCloud, WAIT } from '../support/index.js';
import {
  addDocument,
  documentsOf,
  expectOnlyCuts,
  hasMongodbImage,
  keepInserting,
  NEEDS_IMAGE,
  withMongodb,
} from '../support/mongodb.js';
import { newGroup } from '../support/traffic.js';

const SLOWLY = { withinMs: 120_000 };

(hasMongodbImage ? describe : describe.skip)(`dedicated MongoDB (${NEEDS_IMAGE})`, () => {
  const cloud = useLongCloud({ images: ['mongodb'] });
  let user, members, plain, verifying;

  /** Resolves to the members as they are then, the primary first. */
  const allSettled = (expected) =>
    eventually(async () => {
      const rows = await Promise.all(members.map((it) => settled(user, it, expected, SLOWLY)));
      expect(rows.map(({ role }) => role).sort()).toEqual(['PRIMARY', 'REPLICA', 'REPLICA']);
      const withPaths = rows.map((row, n) => ({ ...row, path: members[n].path }));
      return withPaths.sort((one, other) => one.role.localeCompare(other.role));
    }, SLOWLY);

  longTest(
    'require_tls refuses the rest without a restart, and replicas and backups go on',
    async () => {
      user = await cloud.newUser();
      await cloud.setQuota(user, { max_vcpus: 32 });
      const db = await newDatabase(user, 'mongodb');
      plain = db.connection;
      verifying = { ca: plain.ca_certificate };
      members = [db, await newReplica(user, db)];
      await addDocument(plain, 1);

      const after = await user.patch(db.path, { require_tls: true }, WAIT);
      expect(after).toMatchObject({ require_tls: true, container_id: db.container_id });
      members.push(await newReplica(user, db));
      for (const member of members) {
        const briefly = { serverSelectionTimeoutMS: 1000 };
        await expect(documentsOf(member.connection, briefly)).rejects.toThrow(/closed|certificate/);
        expect(await documentsOf(await connectionOf(user, member), verifying)).toEqual([1]);
      }
      expect(await verify(user, await takeSnapshot(user, db))).toMatchObject({ status: 'PASSED' });
    },
  );

  longTest("its log has neither the proxy's checks nor a password", async () => {
    const log = await new Terminal(user).run('db logs', members[0].id);
    expect(log).toContain('"msg":');
    expect(log).not.toMatch(new RegExp(`not authenticating|${plain.password}`));
  });

  longTest('a resize restarts one member at a time, and loses no write', async () => {
    const [primary] = await allSettled();
    const connection = await connectionOf(user, primary);
    const writer = keepInserting(connection, 100, verifying);
    await user.patch(primary.path, { instance_type: 'basic-2' }, WAIT);
    await allSettled({ instance_type: 'basic-2' });
    const { acknowledged, longestPauseMs } = await writer.end();
    console.error(`A resize paused writes for ${Math.round(longestPauseMs)} ms`);
    expectOnlyCuts(writer.seen, 1);
    expect(await documentsOf(connection, verifying)).toEqual(expect.arrayContaining(acknowledged));
    for (const member of members) {
      const { HostConfig } = await (await containerOf(cloud, user, member)).inspect();
      expect(HostConfig.Memory).toBeGreaterThan(512 * 2 ** 20);
    }
  });

  longTest('require_tls is turned off again, with new parameters', async () => {
    const [primary] = await allSettled();
    const changes = { require_tls: false, parameters: { transactionLifetimeLimitSeconds: 1 } };
    await user.patch(primary.path, changes, WAIT);
    await allSettled();
    await withMongodb(plain, (db, client) =>
      client.withSession(async (session) => {
        session.startTransaction();
        const read = () => db.collection('notes').findOne({}, { session });
        await read();
        await eventually(() => expect(read()).rejects.toThrow(/aborted|expired/), {
          withinMs: 20_000,
        });
      }),
    );
  });

  longTest(
    'unpublished, it serves a driver in its VPC that its groups allow, and no other',
    async () => {
      const [primary] = await allSettled();
      const client = { image: 'cloudyard/mongodb', cmd: ['sleep', 'infinity'] };
      const [friend, stranger] = [await launch(user, client), await launch(user, client)];
      const group = await newGroup(user, { port_min: 27_017, cidr: friend.private_ip });
      await user.patch(primary.path, { published: false, security_group_ids: [group.id] }, WAIT);
      const [now] = await allSettled();

      const { private_connection_string: url } = await connectionOf(user, now);
      const script = `import pymongo; print(pymongo.MongoClient('${url}', serverSelectionTimeoutMS=3000).get_database().notes.update_one({'_id': 1}, {'\\$inc': {'n': 1}}).modified_count)`;
      const writes = async (instance) =>
        (await shell(user, instance, `python3 -c "${script}"`)).exit_code === 0;
      expect([await writes(friend), await writes(stranger)]).toEqual([true, false]);
      await expect(documentsOf(plain, { serverSelectionTimeoutMS: 500 })).rejects.toThrow(
        /ECONNREFUSED/,
      );
      await remove(user, ...(await allSettled()).toReversed());
    },
  );
});
