import { assertGone } from '../crash-sweep.js';
import { INGRESS_ENV, newDomain, visitorOf } from '../domains.js';
import { until } from '../index.js';
import { addTarget, launchServer, newBalancer } from '../traffic.js';
import { AT_ONCE, onlyOnce, scenario } from './scenario.js';

const HEALTHY = { observed: { health: 'healthy', settled: true } };

const balanced = (cloud, user) =>
  onlyOnce(async () => {
    const server = await launchServer(user, 'a');
    const lb = await newBalancer(user);
    await addTarget(user, lb, server);
    return { lb, visitor: await visitorOf(cloud) };
  });

/** The work on a domain is also its host name's, and that of the host's ingress. */
async function withRelated(cloud, { id }) {
  const related = await cloud.sql('SELECT id FROM host_names UNION ALL SELECT id FROM hosts');
  return [id, ...related.map((it) => it.id)];
}

const withIngress = (build) => Object.assign(scenario(build), { cloud: { env: INGRESS_ENV } });

export const DOMAINS = {
  'domain-create': withIngress(({ cloud, user, remove }) => ({
    arrange: balanced(cloud, user),
    act: async ({ lb }) =>
      withRelated(cloud, await newDomain(user, 'new.localhost', lb, {}, AT_ONCE)),
    assert: async (id, { visitor }) => {
      const domain = await until(user, `/domains/${id}`, HEALTHY);
      expect(await visitor.text(domain.url)).toBe('a');
      await remove('/domains', domain);
    },
  })),

  'domain-renew': withIngress(({ cloud, user, post, remove }) => {
    const shared = balanced(cloud, user);
    return {
      arrange: async () => {
        const { lb, visitor } = await shared();
        return { visitor, domain: await newDomain(user, 'renewed.localhost', lb) };
      },
      act: async ({ domain }) => withRelated(cloud, await post(`/domains/${domain.id}/renew`)),
      assert: async (id, { domain, visitor }) => {
        const { observed } = await until(user, `/domains/${id}`, HEALTHY);
        const { fingerprint256: served } = (await visitor.request(domain.url)).certificate;
        expect(served).toBe(observed.certificate.fingerprint);
        expect(served).not.toBe(domain.observed.certificate.fingerprint);
        await remove('/domains', domain);
      },
    };
  }),

  'domain-delete': withIngress(({ cloud, user }) => {
    const shared = balanced(cloud, user);
    return {
      arrange: async () => {
        const { lb, visitor } = await shared();
        return { visitor, domain: await newDomain(user, 'doomed.localhost', lb) };
      },
      act: ({ domain }) =>
        user
          .delete(`/domains/${domain.id}`, undefined, AT_ONCE)
          .then(() => withRelated(cloud, domain)),
      assert: async (id, { domain, visitor }) => {
        await assertGone(cloud, user, '/domains', id);
        await expect(visitor.request(domain.url)).rejects.toThrow('ECONNREFUSED');
        expect(await cloud.sql('SELECT host FROM host_names')).toEqual([]);
      },
    };
  }),
};
