import { Link } from 'wouter';
import { printableLine } from '#client';
import type { Schemas } from '#client';
import { CALM_MS, useLive } from '../data.js';
import { Card } from './page.js';
import { Facts } from './values.js';

type Related = Schemas['RelatedResourceDto'];

const MOST_SHOWN = 20;

/** The types of resource that have a page here. */
const PAGES: Record<string, string | undefined> = {
  instance: '/instances',
  'scaling group': '/groups',
  'load balancer': '/balancers',
  VPC: '/vpcs',
  database: '/databases',
  cache: '/caches',
  pipeline: '/pipelines',
};

function listOf(all: Related[]) {
  if (all.length === 0) return undefined;
  return (
    <>
      {all.slice(0, MOST_SHOWN).map(({ type, id, name }) => {
        const page = PAGES[type];
        const label = `${type} ${printableLine(name)}`;
        return <div key={id}>{page ? <Link href={`${page}/${id}`}>{label}</Link> : label}</div>;
      })}
      {all.length > MOST_SHOWN && <small>and more</small>}
    </>
  );
}

/** What a resource needs, and what needs it. It shows nothing until there is some of either. */
export function Dependencies({ of: id }: { of: string }) {
  const { data } = useLive(
    ['dependencies', id],
    (client) => client.call('GET /dependencies/{resource_id}', { path: { resource_id: id } }),
    CALM_MS,
  );
  if (!data || data.depends_on.length + data.used_by.length === 0) return null;
  return (
    <Card title="Dependencies">
      <Facts of={{ 'Depends on': listOf(data.depends_on), 'Used by': listOf(data.used_by) }} />
    </Card>
  );
}
