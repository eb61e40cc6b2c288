// What outlasts a deleted user, and what does not outlast a deleted tenant, with real workloads.
import { readdirSync } from 'node:fs';
import { build, onToolbox } from '../support/builds.js';
import { newJob, runsOf, tick } from '../support/cron.js';
import { eventually, launch, longTest, refusal, useLongCloud, WAIT } from '../support/index.js';
import { newBucket } from '../support/objects.js';
import { configOf, runOnce } from '../support/pipelines.js';
import { newGroup } from '../support/scaling.js';
import { newVolume, snapshotOf } from '../support/storage.js';
import { tablesWithRowsOf } from '../support/tenants.js';
import { newQueue, newTopic, publish, subscribe } from '../support/topics.js';
import { Mailbox } from '../support/mail.js';
import { newFlakyJob, QUICK_ALERTS } from '../support/alerts.js';
import { useEndpoint } from '../support/endpoint.js';

const mailbox = await new Mailbox().start();
afterAll(() => mailbox.stop());
const endpoint = useEndpoint();
const cloud = useLongCloud({
  roles: ['api', 'worker'],
  images: ['builder', 'git'],
  env: { ...QUICK_ALERTS, CLOUDYARD_SMTP_URL: mailbox.url },
});
const PATHS = {
  instance: 'instances',
  'scaling group': 'autoscaling/groups',
  pipeline: 'pipelines',
  volume: 'volumes',
  snapshot: 'snapshots',
  VPC: 'vpcs',
  bucket: 'storage/buckets',
  queue: 'queues',
  topic: 'notify/topics',
  'cron job': 'cron/jobs',
  stack: 'stacks',
  image: 'images',
};
let owner;

longTest(
  'an alert is mailed to the owner and the admins, but not to one who is disabled',
  async () => {
    const boss = await cloud.newUser();
    const [admin, gone] = [
      await cloud.newInvitee(boss, 'admin'),
      await cloud.newInvitee(boss, 'admin'),
    ];
    const developer = await cloud.newInvitee(boss, 'developer');
    await cloud.operator.post(`/admin/users/${gone.email}/disable`);
    await (await newFlakyJob(cloud, boss, endpoint)).fail();
    const counts = () =>
      [boss, admin, gone, developer].map(({ email }) => mailbox.of(email).length);
    await eventually(() => expect(counts()).toEqual([1, 1, 0, 0]));
  },
);

longTest(
  "a deleted user's group still replaces its members, and her cron job still runs",
  async () => {
    owner = await cloud.newUser();
    const colleague = await cloud.newInvitee(owner, 'developer');
    const { path } = await newGroup(colleague, { desired_count: 1 });
    const job = await newJob(colleague, { url: `${cloud.api.url}/health/live` });
    await cloud.operator.delete(`/admin/users/${colleague.email}`);

    const [old] = await owner.get(`${path}/members`);
    await owner.delete(`/instances/${old.instance_id}`, undefined, WAIT);
    await eventually(async () => {
      const members = await owner.get(`${path}/members`);
      expect(members).toMatchObject([{ state: 'ready' }]);
      expect(members[0].instance_id).not.toBe(old.instance_id);
    });
    await tick(cloud, job);
    await runsOf(owner, job, 1);
  },
);

longTest(
  'a tenant that has been lived in leaves no row, no work, no volume and no blob',
  async () => {
    await launch(owner, { cmd: ['sh', '-c', 'echo hello; sleep 600'] });
    await snapshotOf(owner, await newVolume(owner, { backup_schedule: '@daily' }));
    await build(owner, onToolbox('RUN echo built >/file'));
    await runOnce(owner, configOf(['true']));
    const topic = await newTopic(owner);
    await subscribe(owner, topic, await newQueue(owner));
    await publish(owner, topic, 'hello');
    await (await newBucket(owner)).put('key', 'bytes');
    const resources = [{ kind: 'Queue', name: 'of-a-stack' }];
    await owner.post('/stacks/runs', { name: 'app', resources }, WAIT);
    const work = await cloud.sql('SELECT id FROM job_executions WHERE tenant_id = $1', [
      owner.tenantId,
    ]);

    const deleteWhatIsNamed = async () => {
      const answer = await cloud.operator.try.delete(`/admin/tenants/${owner.tenantId}`);
      if (answer.ok) return;
      const { details, message } = refusal(answer);
      for (const { type, id } of details.resources.filter((it) => PATHS[it.type])) {
        await owner.try.delete(`/${PATHS[type]}/${id}${type === 'bucket' ? '?force=true' : ''}`);
      }
      throw new Error(message);
    };
    await eventually(deleteWhatIsNamed, { withinMs: 120_000, everyMs: 1000 });

    expect(await tablesWithRowsOf(cloud, owner.tenantId)).toEqual([]);
    await eventually(async () => {
      // An unpacked base image is its host's, whoever first needed it.
      const left = `SELECT kind, reason FROM job_executions WHERE id = ANY($1) AND kind <> 'build-base'`;
      expect(await cloud.sql(left, [work.map(({ id }) => id)])).toEqual([]);
    });
    expect(await cloud.containers()).toEqual([]);
    const { Volumes } = await cloud.docker.listVolumes();
    expect(Volumes.filter(({ Name }) => Name.includes('build-cache'))).toEqual([]);
    await eventually(
      async () => {
        await cloud.sql('UPDATE loose_blobs SET due_at = now()');
        const files = readdirSync(cloud.data.file('blobs'), { recursive: true });
        expect(files.filter((it) => /\.\d+$/.test(it) && !it.startsWith('images'))).toEqual([]);
      },
      { withinMs: 90_000 },
    );
    expect(await tablesWithRowsOf(cloud, owner.tenantId)).toEqual([]);
  },
);
