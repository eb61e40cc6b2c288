import { Link } from 'wouter';
import { printableLine } from '#client';
import type { Schemas } from '#client';
import { useLive } from '../data.js';
import { bytes, number, sentence } from '../format.js';
import { Ask, Field } from '../parts/form.js';
import { Card, Loaded } from '../parts/page.js';
import { byId, Table } from '../parts/table.js';
import type { Columns } from '../parts/table.js';
import { ResourceStatus } from '../parts/values.js';
import { Connection, engineOf, sharedFacts } from './data-stores.js';
import { NameField, placeOf, TypeField, typeOf, VpcField } from './fields.js';
import { atOnce, kindOf } from './kind.js';

type Database = Schemas['DatabaseDto'];

function lagOf({ role, is_streaming: isStreaming, replication_lag_seconds: seconds }: Database) {
  if (role === 'PRIMARY') return undefined;
  return isStreaming && seconds !== undefined ? `${number(seconds)} s` : 'Not streaming';
}

const REPLICA_COLUMNS: Columns<Database> = {
  Name: ({ id, name }) => <Link href={`/databases/${id}`}>{printableLine(name)}</Link>,
  Status: (replica) => <ResourceStatus of={replica} />,
  Lag: lagOf,
  Reason: ({ observed }) => observed.reason,
};

function Replicas({ id }: { id: string }) {
  const replicas = useLive(['replicas', id], (client) =>
    client.all('GET /databases/{id}/replicas', { path: { id } }),
  );
  const add = (
    <Ask
      label="Add replica"
      verb="Add"
      submit={(client, it) =>
        client.call('POST /databases/{id}/replicas', {
          ...atOnce(id),
          body: { name: it.text('name') },
        })
      }
    >
      <NameField />
    </Ask>
  );
  return (
    <Card title="Replicas" actions={add}>
      <Loaded live={replicas}>
        {(rows) => (
          <Table
            rows={rows}
            columns={REPLICA_COLUMNS}
            keyOf={byId}
            empty="None. A replica takes over if the primary fails."
          />
        )}
      </Loaded>
    </Card>
  );
}

export const databases = kindOf<Database>({
  path: '/databases',
  title: 'Databases',
  noun: 'database',
  about: 'A managed PostgreSQL or MySQL, with replicas, failover and backups.',
  list: (client) => client.all('GET /databases'),
  get: (client, id) => client.call('GET /databases/{id}', { path: { id } }),
  columns: { Engine: engineOf, Role: ({ role }) => sentence(role), Lag: lagOf },
  facts: (it) => ({
    ...sharedFacts(it),
    Role: it.primary_id ? (
      <Link href={`/databases/${it.primary_id}`}>Replica of another</Link>
    ) : (
      sentence(it.role)
    ),
    Lag: lagOf(it),
    Type: it.instance_type,
    Commits: it.synchronous ? 'Wait for a replica' : undefined,
    Storage: `${it.used_bytes === undefined ? '' : `${bytes(it.used_bytes)} of `}${it.allocated_storage} GiB`,
  }),
  Sections: ({ of: { id, role, tier } }) => (
    <>
      {role === 'PRIMARY' && tier === 'dedicated' && <Replicas id={id} />}
      <Connection path="databases" id={id} />
    </>
  ),
  create: {
    Fields: () => (
      <>
        <NameField />
        <Field label="Engine" name="engine" choices={{ postgres: 'PostgreSQL', mysql: 'MySQL' }} />
        <TypeField />
        <Field
          label="Storage in GiB"
          name="storage"
          type="number"
          min={1}
          required
          defaultValue={10}
        />
        <VpcField />
      </>
    ),
    submit(client, it) {
      const engine = it.text('engine') as 'postgres' | 'mysql';
      const size = { instance_type: typeOf(it), allocated_storage: it.number('storage') };
      return client.call('POST /databases', { body: { ...placeOf(it), ...size, engine }, wait: 0 });
    },
  },
  remove: {
    loses: 'So does its data.',
    submit: (client, id) => client.call('DELETE /databases/{id}', atOnce(id)),
  },
});
