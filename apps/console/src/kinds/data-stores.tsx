// What the pages of databases and caches share.
import type { Schemas } from '#client';
import { useChange } from '../data.js';
import { sentence } from '../format.js';
import { Card, Problem } from '../parts/page.js';
import { Code, Facts } from '../parts/values.js';
import { VpcLink } from './fields.js';

type DataStore = Schemas['DatabaseDto'] | Schemas['CacheDto'];

const PRODUCTS: Record<string, string | undefined> = {
  postgres: 'PostgreSQL',
  mysql: 'MySQL',
  redis: 'Redis',
};

export const engineOf = ({ engine, version }: DataStore) =>
  `${PRODUCTS[engine] ?? engine} ${version}`;

export const sharedFacts = (it: DataStore) => ({
  Engine: engineOf(it),
  Tier: sentence(it.tier),
  VPC: it.vpc_id && <VpcLink id={it.vpc_id} />,
  Port: it.port || undefined,
});

/** It holds the password, so it is fetched only when it is asked for. */
export function Connection({ path, id }: { path: 'databases' | 'caches'; id: string }) {
  const { data, error, mutate, reset } = useChange((client) =>
    client.call(`GET /${path}/{id}/connection`, { path: { id } }),
  );
  const toggle = (
    <button onClick={() => (data ? reset() : mutate(undefined))}>{data ? 'Hide' : 'Show'}</button>
  );
  return (
    <Card title="Connection" actions={toggle}>
      <Problem error={error} />
      {data ? (
        <div className="wide">
          <Facts
            of={{
              'From outside': <Code>{data.connection_string}</Code>,
              'From its VPC': data.private_connection_string && (
                <Code>{data.private_connection_string}</Code>
              ),
            }}
          />
        </div>
      ) : (
        <p className="hint">Its connection strings hold its password.</p>
      )}
    </Card>
  );
}
