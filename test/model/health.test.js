import { eventsOf } from '../support/databases.js';
import {
  CLOUD_OPTIONS,
  HIDDEN_FAULTS,
  makeSubjects,
  observeFault,
} from '../support/hidden-faults.js';
import { longTest, sandboxedTest, useCloud } from '../support/index.js';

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
