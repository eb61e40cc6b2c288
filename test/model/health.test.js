import { Client, hasFailed, untilSettled } from 'cloudyard/client';
import { eventsOf } from '../support/databases.js';
import {
  CLOUD_OPTIONS,
  HIDDEN_FAULTS,
  makeSubjects,
  observeFault,
} from '../support/hidden-faults.js';
import { longTest, sandboxedTest, TOOLBOX, useCloud } from '../support/index.js';

const SLOW = ['an engine that is down'];

const cloud = useCloud(CLOUD_OPTIONS);
let subjects;

beforeAll(async () => {
  subjects = await makeSubjects(cloud);
});

for (const name of Object.keys(HIDDEN_FAULTS)) {
  (SLOW.includes(name) ? longTest : sandboxedTest)(`health tells of ${name}, and of its end`, () =>
    observeFault(subjects, name),
  );
}

sandboxedTest('a full disk and a kill for memory are events', async () => {
  expect(await eventsOf(cloud, subjects.database)).toEqual(
    expect.arrayContaining(['DATABASE_DISK_FULL', 'DATABASE_DISK_FREED', 'DATABASE_OUT_OF_MEMORY']),
  );
});

test('a client waits until any kind has settled, and judges it by its health', async () => {
  const client = new Client({ url: cloud.api.url, key: subjects.user.headers['X-API-Key'] });
  const launched = async (name, image) => {
    const { id } = await client.call('POST /instances', { body: { name, image } });
    return (await untilSettled(() => client.call('GET /instances/{id}', { path: { id } })))
      .observed;
  };
  const [good, bad] = [await launched('good', TOOLBOX), await launched('bad', 'cloudyard/absent')];
  expect([good, bad]).toMatchObject([{ health: 'healthy' }, { health: 'failed' }]);
  expect([good, bad].map(hasFailed)).toEqual([false, true]);
});

test('an event names a user only if a person did it', async () => {
  const { user, web, group } = subjects;
  const first = async ({ id }, action) =>
    (await user.get(`/events?resource_id=${id}`)).findLast((event) => event.action === action);
  expect(await first(web, 'INSTANCE_LAUNCH')).toMatchObject({ user_id: user.userId });
  expect(await first(web, 'INSTANCE_RUNNING')).toMatchObject({
    user_id: null,
    metadata: { previous_status: 'STARTING' },
  });
  const [member] = await group.members();
  expect(await first({ id: member.instance_id }, 'INSTANCE_LAUNCH')).toMatchObject({
    user_id: null,
    metadata: { caused_by: `scaling group ${group.id}` },
  });
});
