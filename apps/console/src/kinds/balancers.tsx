import { Link } from 'wouter';
import type { Health, Schemas } from '#client';
import { useLive } from '../data.js';
import { Field } from '../parts/form.js';
import { Card, Loaded } from '../parts/page.js';
import { byId, Table } from '../parts/table.js';
import type { Columns } from '../parts/table.js';
import { Code, Status } from '../parts/values.js';
import { NameField, VpcField, VpcLink } from './fields.js';
import { atOnce, kindOf } from './kind.js';

type Balancer = Schemas['BalancerDto'];

const TARGET_HEALTH: Record<Schemas['TargetDto']['health'], Health> = {
  unknown: 'progressing',
  healthy: 'healthy',
  unhealthy: 'failed',
};

function Targets({ of: { id } }: { of: Balancer }) {
  const targets = useLive(['targets', id], (client) =>
    client.all('GET /lb/{id}/targets', { path: { id } }),
  );
  const instances = useLive(['/instances'], (client) => client.all('GET /instances'));
  const columns: Columns<Schemas['TargetDto']> = {
    Instance: ({ instance_id: to }) => (
      <Link href={`/instances/${to}`}>
        {instances.data?.find((it) => it.id === to)?.name ?? to}
      </Link>
    ),
    Health: ({ health, is_draining }) =>
      is_draining ? (
        <Status of="draining" health="progressing" />
      ) : (
        <Status of={health} health={TARGET_HEALTH[health]} />
      ),
    Port: ({ port }) => port,
    Reason: ({ health_reason }) => health_reason,
  };
  return (
    <Card title="Targets">
      <Loaded live={targets}>
        {(rows) => (
          <Table
            rows={rows}
            columns={columns}
            keyOf={byId}
            empty="None. A scaling group that is given this balancer adds its members."
          />
        )}
      </Loaded>
    </Card>
  );
}

export const balancers = kindOf<Balancer>({
  path: '/balancers',
  title: 'Load balancers',
  noun: 'load balancer',
  Sections: Targets,
  about: 'A load balancer shares requests among the instances that are healthy.',
  list: (client) => client.all('GET /lb'),
  get: (client, id) => client.call('GET /lb/{id}', { path: { id } }),
  columns: {
    Endpoint: ({ endpoint }) => <Code>{endpoint}</Code>,
    'Requests a second': ({ traffic }) => traffic?.requests_per_second,
  },
  facts: (it) => ({
    Endpoint: it.endpoint && <Code>{it.endpoint}</Code>,
    'Private address': <Code>{`${it.ip}:${it.port}`}</Code>,
    VPC: <VpcLink id={it.vpc_id} />,
    Protocol: it.protocol.toUpperCase(),
    'Requests a second': it.traffic?.requests_per_second,
    Connections: it.traffic?.open_connections,
  }),
  create: {
    Fields: () => (
      <>
        <NameField />
        <Field
          label="Port"
          name="port"
          type="number"
          min={1}
          max={65_535}
          required
          defaultValue={8088}
        />
        <VpcField />
      </>
    ),
    submit: (client, it) =>
      client.call('POST /lb', {
        body: {
          name: it.text('name'),
          port: it.number('port'),
          vpc_id: it.optional('vpc_id') ?? 'default',
        },
        wait: 0,
      }),
  },
  remove: {
    loses: 'Its targets run on.',
    submit: (client, id) => client.call('DELETE /lb/{id}', atOnce(id)),
  },
});
