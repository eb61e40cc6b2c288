import type { Schemas } from '#client';
import { CALM_MS, useLive } from '../data.js';
import { bytes } from '../format.js';
import { Field } from '../parts/form.js';
import { Card, Loaded } from '../parts/page.js';
import { Meter } from '../parts/values.js';
import { Connection, engineOf, sharedFacts } from './data-stores.js';
import { NameField, placeOf, VpcField } from './fields.js';
import { atOnce, kindOf } from './kind.js';

type Cache = Schemas['CacheDto'];

function CacheUsage({ id }: { id: string }) {
  const stats = useLive(
    ['stats', id],
    (client) => client.call('GET /caches/{id}/stats', { path: { id } }),
    CALM_MS / 3,
  );
  return (
    <Card title="Usage">
      <Loaded live={stats}>
        {(it) => (
          <div className="meters">
            <Meter
              label="Memory"
              used={it.used_memory_bytes}
              most={it.max_memory_bytes}
              format={bytes}
            />
            <Meter label="Keys" used={it.total_keys} />
            <Meter label="Clients" used={it.connected_clients} />
          </div>
        )}
      </Loaded>
    </Card>
  );
}

export const caches = kindOf<Cache>({
  path: '/caches',
  title: 'Caches',
  noun: 'cache',
  about: 'A managed Redis.',
  list: (client) => client.all('GET /caches'),
  get: (client, id) => client.call('GET /caches/{id}', { path: { id } }),
  columns: { Engine: engineOf, Memory: ({ memory_mb }) => bytes(memory_mb * 2 ** 20) },
  facts: (it) => ({
    ...sharedFacts(it),
    Eviction: it.eviction_policy,
    Persistence: it.persistence ? 'On' : 'Off',
  }),
  Sections: ({ of: { id, status } }) => (
    <>
      {status === 'RUNNING' && <CacheUsage id={id} />}
      <Connection path="caches" id={id} />
    </>
  ),
  create: {
    Fields: () => (
      <>
        <NameField />
        <Field
          label="Memory in MiB"
          name="memory"
          type="number"
          min={1}
          required
          defaultValue={128}
        />
        <VpcField />
      </>
    ),
    submit: (client, it) =>
      client.call('POST /caches', {
        body: { ...placeOf(it), memory_mb: it.number('memory') },
        wait: 0,
      }),
  },
  remove: {
    loses: 'So do its keys.',
    submit: (client, id) => client.call('DELETE /caches/{id}', atOnce(id)),
  },
});
