// Sets of MongoDB whose members are on different hosts.
import { connectionOf, newDatabase, newReplica, settled } from '../support/databases.js';
import { Fleet } from '../support/fleet.js';
import { eventually, longTest, until } from '../support/index.js';
import { addDocument, documentsOf, hasMongodbImage, NEEDS_IMAGE } from '../support/mongodb.js';

const PATIENT = { withinMs: 240_000 };

(hasMongodbImage ? describe : describe.skip)(`dedicated MongoDB (${NEEDS_IMAGE})`, () => {
  const fleet = new Fleet();
  const { cloud } = fleet;
  afterAll(() => fleet.stop());
  afterEach(() => expect(cloud.errorsLogged()).toEqual([]));

  longTest(
    "sets of two and of three outlive the loss of their primary's host, with every write",
    async () => {
      await fleet.start({ roles: ['api', 'worker'], images: ['mongodb'] });
      await fleet.grow();
      const user = await cloud.newUser();
      await cloud.setQuota(user, { max_vcpus: 32 });
      const doomed = fleet.machines[2];
      const [pair, trio] = await fleet.only(doomed, async () => [
        [await newDatabase(user, 'mongodb')],
        [await newDatabase(user, 'mongodb')],
      ]);
      for (const set of [pair, trio, trio]) set.push(await newReplica(user, set[0]));
      for (const set of [pair, trio]) {
        expect(new Set(set.map(({ host_id }) => host_id)).size).toBe(set.length);
        await addDocument(set[0].connection, 1);
      }

      await doomed.kill();
      for (const [former, ...survivors] of [pair, trio]) {
        await until(user, former.path, { role: 'REPLICA' }, PATIENT);
        for (const survivor of survivors) await settled(user, survivor, {}, PATIENT);
        const connection = await connectionOf(user, former);
        expect(connection.private_connection_string).toBe(
          former.connection.private_connection_string,
        );
        await eventually(() => addDocument(connection, 2), PATIENT);
        expect(await documentsOf(connection)).toEqual([1, 2]);
      }
    },
  );
});
