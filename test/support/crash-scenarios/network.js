import { assertGone } from '../crash-sweep.js';
import { eventually, launch, TOOLBOX, until, WAIT } from '../index.js';
import {
  addTarget,
  ask,
  associate,
  disassociate,
  launchServer,
  newBalancer,
  newGroup,
  reachedFrom,
  removeTarget,
  tally,
} from '../traffic.js';
import { AT_ONCE, deletion, onlyOnce, scenario } from './scenario.js';

const TWO_PORTS = ['sh', '-c', 'httpd -p 8080 -h /srv/www; exec start'];
const WEB_ONLY = { port_min: 80, cidr: '0.0.0.0/0' };

const expectOpen = (user, from, { private_ip: ip }, open) =>
  eventually(async () =>
    expect(await reachedFrom(user, from, { web: `${ip}:80`, admin: `${ip}:8080` })).toEqual(open),
  );

async function guardedVpc(user) {
  const client = await launch(user);
  return { client, group: await newGroup(user, WEB_ONLY) };
}

export const GROUPS = {
  'group-launch': scenario(({ cloud, user, post, settled, remove }) => ({
    arrange: onlyOnce(() => guardedVpc(user)),
    act: async ({ group }) => {
      const request = { name: 'web', image: TOOLBOX, cmd: TWO_PORTS };
      return (await post('/instances', { ...request, security_group_ids: [group.id] })).id;
    },
    assert: async (id, { client }) => {
      const server = await settled(`/instances/${id}`, 'RUNNING');
      await expectOpen(user, client, server, ['web']);
      expect(await cloud.containers(id)).toHaveLength(2);
      expect((await user.get(`/instances/${id}/logs`)).match(/Serving/g)).toHaveLength(1);
      await remove('/instances', server);
    },
  })),

  'group-join': scenario(({ cloud, user, post, remove }) => {
    const shared = onlyOnce(() => guardedVpc(user));
    return {
      arrange: async () => ({
        ...(await shared()),
        server: await launch(user, { cmd: TWO_PORTS }),
      }),
      act: ({ group, server: { id } }) =>
        post('/security-groups/attach', { instance_id: id, group_id: group.id }).then(() => id),
      assert: async (id, { client, group, server }) => {
        await until(user, `/security-groups/${group.id}`, { status_reason: '' });
        await expectOpen(user, client, server, ['web']);
        expect((await cloud.containers(id)).map(({ Id }) => Id)).toEqual([server.container_id]);
        await remove('/instances', server);
      },
    };
  }),

  'group-rule': scenario(({ user, post }) => ({
    arrange: onlyOnce(async () => {
      const { client, group } = await guardedVpc(user);
      const server = await launch(user, { cmd: TWO_PORTS, security_group_ids: [group.id] });
      return { client, group, server };
    }),
    act: ({ group, server }) =>
      post(`/security-groups/${group.id}/rules`, { ...WEB_ONLY, port_min: 8080 }).then(
        () => server.id,
      ),
    assert: async (_, { client, group, server }) => {
      const { rules } = await until(user, `/security-groups/${group.id}`, { status_reason: '' });
      await expectOpen(user, client, server, ['admin', 'web']);
      await user.delete(`/security-groups/rules/${rules.at(-1).id}`, undefined, WAIT);
      await expectOpen(user, client, server, ['web']);
    },
  })),
};

async function balancedPair(user) {
  const a = await launchServer(user, 'a');
  const b = await launchServer(user, 'b');
  const lb = await newBalancer(user);
  await addTarget(user, lb, a);
  return { lb, b };
}

export const BALANCERS = {
  'balancer-create': scenario(({ cloud, user, post, settled, remove }) => ({
    arrange: onlyOnce(() => launchServer(user, 'a')),
    act: async ({ vpc_id }) =>
      (await post('/lb', { name: 'lb', vpc_id, port: 80, host_port: 0 })).id,
    assert: async (id, server) => {
      const lb = await settled(`/lb/${id}`, 'ACTIVE');
      await addTarget(user, lb, server);
      expect([await ask(lb.endpoint), (await cloud.containers(id)).length]).toEqual(['a', 1]);
      await remove('/lb', lb);
    },
  })),

  'balancer-add-target': scenario(({ user, post }) => ({
    arrange: onlyOnce(() => balancedPair(user)),
    act: ({ lb, b }) =>
      post(`/lb/${lb.id}/targets`, { instance_id: b.id, port: 80 }).then(() => lb.id),
    assert: async (id, { lb, b }) => {
      await until(user, `/lb/${id}/targets`, [{ health: 'healthy' }, { health: 'healthy' }]);
      await eventually(async () => expect(await tally(lb.endpoint, 4)).toEqual({ a: 2, b: 2 }));
      await removeTarget(user, lb, b);
    },
  })),

  'balancer-remove-target': scenario(({ user }) => {
    const shared = onlyOnce(() => balancedPair(user));
    return {
      arrange: async () => {
        const { lb, b } = await shared();
        return addTarget(user, lb, b).then(() => ({ lb, b }));
      },
      act: ({ lb, b }) => removeTarget(user, lb, b, AT_ONCE).then(() => lb.id),
      assert: async (id, { lb }) => {
        await until(user, `/lb/${id}/targets`, [{ is_draining: false }]);
        expect(await tally(lb.endpoint, 4)).toEqual({ a: 4 });
      },
    };
  }),

  'balancer-delete': deletion('/lb', (user) => {
    const vpc = onlyOnce(() => user.post('/vpcs', { name: 'default' }));
    return () => vpc().then(() => newBalancer(user));
  }),
};

const addressed = (user) => {
  const server = onlyOnce(() => launchServer(user, 'a', { ports: '0:80' }));
  return async () => ({ server: await server(), eip: await user.post('/elastic-ips') });
};

export const ELASTIC_IPS = {
  'elastic-ip-associate': scenario(({ cloud, user, post, settled, remove }) => ({
    arrange: addressed(user),
    act: async ({ eip, server }) =>
      (await post(`/elastic-ips/${eip.id}/associate`, { instance_id: server.id })).id,
    assert: async (id) => {
      const eip = await settled(`/elastic-ips/${id}`, 'associated');
      expect([await ask(eip.public_ip), (await cloud.containers(id)).length]).toEqual(['a', 1]);
      await disassociate(user, eip);
      await remove('/elastic-ips', eip);
    },
  })),

  'elastic-ip-release': scenario(({ cloud, user, post }) => {
    const fresh = addressed(user);
    return {
      arrange: () => fresh().then(({ eip, server }) => associate(user, eip, server)),
      act: async ({ id }) => {
        await post(`/elastic-ips/${id}/disassociate`);
        await user.delete(`/elastic-ips/${id}`, undefined, AT_ONCE);
        return id;
      },
      assert: async (id, eip) => {
        await assertGone(cloud, user, '/elastic-ips', id);
        await expect(ask(eip.public_ip)).rejects.toThrow('ECONNREFUSED');
      },
    };
  }),
};
