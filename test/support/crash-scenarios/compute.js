import { randomUUID } from 'node:crypto';
import { launch, page, TOOLBOX, WAIT } from '../index.js';
import { deletion, onlyOnce, scenario } from './scenario.js';
import { messagesOf, numbered } from '../logs.js';

const freshVpc = (user) => user.post('/vpcs', { name: `vpc-${randomUUID().slice(0, 8)}` }, WAIT);

export const COMPUTE = {
  'instance-launch': scenario(({ cloud, user, post, settled, remove }) => ({
    arrange: onlyOnce(() => freshVpc(user)),
    act: async (vpc) => {
      const request = { name: 'web', image: TOOLBOX, ports: '0:80', vpc_id: vpc.id };
      return (await post('/instances', request)).id;
    },
    assert: async (id) => {
      const instance = await settled(`/instances/${id}`, 'RUNNING');
      expect(await page(instance)).toContain('Hello from web');
      expect((await cloud.containers(id)).map(({ Id }) => Id)).toEqual([instance.container_id]);
      expect((await user.get(`/instances/${id}/logs`)).match(/Serving/g)).toHaveLength(1);
      const events = (await user.get('/events')).filter((event) => event.resource_id === id);
      expect(events.map(({ action }) => action)).toEqual(['INSTANCE_RUNNING', 'INSTANCE_LAUNCH']);
      await remove('/instances', instance);
    },
  })),

  'instance-delete': deletion(
    '/instances',
    (user) => () => launch(user, { ports: '0:80', cmd: ['sh', '-c', 'seq 100; sleep 600'] }),
    async (_cloud, id, user) => {
      expect(await messagesOf(user, id)).toEqual(numbered(100));
      expect((await user.get(`/tenants/${user.tenantId}/quota`)).used_instances).toBe(0);
    },
  ),

  'vpc-create': scenario(({ cloud, post, settled, remove }) => ({
    act: async () => (await post('/vpcs', { name: 'swept' })).id,
    assert: async (id) => {
      const vpc = await settled(`/vpcs/${id}`, 'active');
      expect((await cloud.networks(id)).map(({ Id }) => Id)).toEqual([vpc.network_id]);
      expect(await cloud.containers(id)).toEqual([]);
      await remove('/vpcs', vpc);
    },
  })),

  'vpc-delete': deletion('/vpcs', (user) => () => freshVpc(user)),
};
