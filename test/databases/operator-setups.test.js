// What an operator adds around dedicated databases: other images.
import {
  addNote,
  createNotes,
  eventuallyHas,
  connectionOf,
  newDatabase,
  newReplica,
  remove,
  takeSnapshot,
  verify,
} from '../support/databases.js';
import { longTest, useLongCloud } from '../support/index.js';

const cloud = useLongCloud({
  images: ['postgres'],
  env: { CLOUDYARD_DATABASE_IMAGES: 'postgres:18=layout-of-18:latest' },
});

/** The built-in programs, in the folders and with the volume of the official image of version 18. */
async function buildStandIn({ docker }) {
  const home = '/var/lib/postgresql';
  const container = await docker.createContainer({
    Image: 'cloudyard/postgres',
    Entrypoint: ['sh', '-ec', `rm -r ${home}; install -d -o 999 -g 999 -m 1777 ${home}`],
    HostConfig: { NetworkMode: 'none' },
  });
  await container.start();
  expect(await container.wait()).toMatchObject({ StatusCode: 0 });
  await container.commit({ repo: 'layout-of-18', changes: `VOLUME ${home}` });
  await container.remove();
}

longTest(
  "a database on an image with PostgreSQL 18's layout replicates, and is backed up",
  async () => {
    await buildStandIn(cloud);
    const user = await cloud.newUser();
    const database = await newDatabase(user, 'postgres', { version: '18' });
    await createNotes(database.connection);
    await addNote(database.connection, 1);
    const replica = await newReplica(user, database);
    await eventuallyHas(await connectionOf(user, replica), [1]);
    expect(await verify(user, await takeSnapshot(user, database))).toMatchObject({
      status: 'PASSED',
    });
    await remove(user, replica, database);
  },
);
