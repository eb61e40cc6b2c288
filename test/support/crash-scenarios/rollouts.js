import { redisCli } from '../clients.js';
import { assertGone } from '../crash-sweep.js';
import { connectionOf, newCache } from '../databases.js';
import { eventually, shell, until } from '../index.js';
import { newQueue } from '../queues.js';
import { newGroup } from '../scaling.js';
import { AT_ONCE, onlyOnce, scenario } from './scenario.js';

const ONE = { desired_count: 1, stop_grace_seconds: 0 };
const AT_REST = { status: 'ACTIVE', ready_count: 1, outdated_count: 0, conditions: [] };

/** Leaves a message at each of its starts, so that the queue counts them. */
const COUNTED = [
  ...['sh', '-c'],
  `curl -sfo /dev/null --retry 20 --retry-connrefused $CLOUDYARD_API_URL/queues/$QUEUE_NAME/messages \\
     -H "X-API-Key: $CLOUDYARD_KEY" -d '{"body": "started"}' && echo one && sleep 1 && echo two`,
];

const countingGroup = (user, fields) =>
  onlyOnce(async () => ({
    queue: await newQueue(user),
    group: await newGroup(user, { uses: [{ queue: 'jobs' }], ...fields }),
  }));

async function expectOneStart(queue) {
  const messages = await queue.receive({ max_messages: 10 });
  expect(messages).toHaveLength(1);
  await queue.delete(messages[0]);
}

const withRedis = (build) => Object.assign(scenario(build), { cloud: { images: ['redis'] } });

export const ROLLOUTS = {
  'job-run': scenario(({ cloud, user }) => ({
    arrange: countingGroup(user),
    act: async (scene) => {
      scene.job = await scene.group.run(COUNTED, {}, AT_ONCE);
      return [scene.job.id, scene.job.instance_id];
    },
    assert: async (id, { group, queue, job }) => {
      await until(user, `/jobs/${id}`, { status: 'SUCCEEDED', exit_code: 0 });
      expect(await group.outputOf(job)).toBe('one\ntwo\n');
      await until(user, '/instances', []);
      expect(await cloud.leftovers(job.instance_id)).toEqual([]);
      await expectOneStart(queue);
    },
  })),

  'revision-release': scenario(({ user }) => {
    let releases = 0;
    return {
      arrange: countingGroup(user, ONE),
      act: async ({ group }) => {
        await group.change({ env: [`RELEASE=${++releases}`], release_command: COUNTED }, AT_ONCE);
        return group.id;
      },
      assert: async (_, { group, queue }) => {
        await group.until(AT_REST);
        await until(user, `${group.path}/revisions?limit=1`, [
          { revision: releases + 1, status: 'SUCCEEDED' },
        ]);
        await until(user, '/instances', [{ env: [`RELEASE=${releases}`] }]);
        await expectOneStart(queue);
      },
    };
  }),

  'binding-create': scenario(({ cloud, user }) => ({
    arrange: onlyOnce(() => newQueue(user)),
    act: async () => (await newGroup(user, { ...ONE, uses: [{ queue: 'jobs' }] }, AT_ONCE)).id,
    assert: async (id, queue) => {
      const path = `/autoscaling/groups/${id}`;
      await until(user, path, AT_REST);
      const [account, ...others] = await user.get('/service-accounts');
      const keys = await user.get(`/service-accounts/${account.id}/keys`);
      expect([others, keys.length]).toEqual([[], 2]);
      const [member] = await user.get('/instances');
      await user.post(`/instances/${member.id}/exec`, { cmd: COUNTED });
      await expectOneStart(queue);
      await user.delete(path);
      await assertGone(cloud, user, '/autoscaling/groups', id);
      expect(await user.get('/service-accounts')).toEqual([]);
    },
  })),

  'binding-rotate': withRedis(({ cloud, user, post }) => {
    const shared = onlyOnce(async () => {
      const cache = await newCache(user);
      const template = { image: 'cloudyard/redis', cmd: ['sleep', '86400'] };
      const group = await newGroup(user, { ...ONE, ...template, uses: [{ cache: cache.id }] });
      const [{ id: setId }] = await cloud.sql('SELECT id FROM replica_sets');
      return { cache, group, setId };
    });
    const isAccepted = ({ connection_string: url }) =>
      redisCli(url, 'PING').then(
        () => true,
        (error) => (/WRONGPASS/.test(error.message) ? false : Promise.reject(error)),
      );
    return {
      arrange: async () => {
        const scene = await shared();
        const [member] = await scene.group.members();
        return { ...scene, member, old: await connectionOf(user, scene.cache) };
      },
      act: async ({ cache, group, setId }) => {
        await post(`${cache.path}/rotate-credentials`);
        return [setId, cache.id, group.id];
      },
      isDone: async ({ old, member }) => {
        if (await isAccepted(old)) return false;
        expect(await cloud.containers(member.instance_id)).toEqual([]);
        return true;
      },
      assert: async (_, { cache, group, old }) => {
        await eventually(async () => !(await isAccepted(old)), { withinMs: 60_000 });
        await until(user, cache.path, { status_reason: '' });
        await group.until(AT_REST);
        const [{ instance_id: id }] = await group.members();
        const { stdout } = await shell(user, { id }, 'redis-cli -u "$REDIS_URL" PING');
        expect(stdout).toBe('PONG\n');
      },
    };
  }),
};
