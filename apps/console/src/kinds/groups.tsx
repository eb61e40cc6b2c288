import { Link } from 'wouter';
import { printableLine } from '#client';
import type { Health, Schemas } from '#client';
import { CALM_MS, useLive } from '../data.js';
import { Ask, Field } from '../parts/form.js';
import { Card, Loaded } from '../parts/page.js';
import { Table } from '../parts/table.js';
import type { Columns } from '../parts/table.js';
import { Code, Status, When } from '../parts/values.js';
import { Autoscaling } from './autoscaling.js';
import { ImageField, NameField, placeOf, TypeField, typeOf, VpcField, VpcLink } from './fields.js';
import { atOnce, kindOf } from './kind.js';

type Group = Schemas['ScalingGroupDto'];

const MEMBER_HEALTH: Record<Schemas['GroupMemberDto']['state'], Health> = {
  starting: 'progressing',
  ready: 'healthy',
  unready: 'failed',
  leaving: 'progressing',
};

const MEMBER_COLUMNS: Columns<Schemas['GroupMemberDto']> = {
  Name: ({ instance_id: id, name }) => <Link href={`/instances/${id}`}>{printableLine(name)}</Link>,
  State: ({ state, state_reason: reason }) => (
    <>
      <Status of={state} health={MEMBER_HEALTH[state]} />
      {reason && <small>{printableLine(reason)}</small>}
    </>
  ),
  Address: ({ private_ip }) => <Code>{private_ip}</Code>,
  Created: ({ created_at }) => <When time={created_at} />,
};

function Members({ id }: { id: string }) {
  const members = useLive(['members', id], (client) =>
    client.all('GET /autoscaling/groups/{id}/members', { path: { id } }),
  );
  return (
    <Card title="Members">
      <Loaded live={members}>
        {(rows) => (
          <Table
            rows={rows}
            columns={MEMBER_COLUMNS}
            keyOf={(it) => it.instance_id}
            empty="It has none just now."
          />
        )}
      </Loaded>
    </Card>
  );
}

function Fields() {
  const { data = [] } = useLive(['/balancers'], (client) => client.all('GET /lb'), CALM_MS);
  const balancers = { '': 'None', ...Object.fromEntries(data.map(({ id, name }) => [id, name])) };
  return (
    <>
      <NameField />
      <ImageField />
      <TypeField />
      <div className="pair">
        <Field label="Instances" name="desired" type="number" min={0} required defaultValue={1} />
        <Field label="At most" name="max" type="number" min={1} required defaultValue={4} />
      </div>
      <div className="pair">
        <VpcField />
        <Field label="Load balancer" name="load_balancer_id" choices={balancers} />
      </div>
    </>
  );
}

const Actions = ({ of: { id, desired_count, min_instances, max_instances } }: { of: Group }) => (
  <Ask
    label="Scale"
    verb="Scale"
    submit={(client, it) =>
      client.call('PATCH /autoscaling/groups/{id}', {
        ...atOnce(id),
        body: { desired_count: it.number('count') },
      })
    }
  >
    <Field
      label="Instances"
      name="count"
      type="number"
      required
      min={min_instances}
      max={max_instances}
      defaultValue={desired_count}
      hint={`From ${min_instances} to ${max_instances}. An autoscaler goes on from there.`}
    />
  </Ask>
);

export const groups = kindOf<Group>({
  path: '/groups',
  title: 'Scaling groups',
  noun: 'scaling group',
  Actions,
  about:
    'A group keeps a number of like instances running, and an autoscaler can choose that number.',
  list: (client) => client.all('GET /autoscaling/groups'),
  get: (client, id) => client.call('GET /autoscaling/groups/{id}', { path: { id } }),
  columns: {
    Ready: (it) => `${it.ready_count} of ${it.desired_count}`,
    Bounds: (it) => `${it.min_instances} to ${it.max_instances}`,
    Image: ({ image }) => image,
  },
  facts: (it) => ({
    Ready: `${it.ready_count} of ${it.desired_count}`,
    Bounds: `${it.min_instances} to ${it.max_instances}`,
    Image: it.image,
    Type: it.instance_type,
    VPC: <VpcLink id={it.vpc_id} />,
    'Load balancer': it.load_balancer_id && (
      <Link href={`/balancers/${it.load_balancer_id}`}>Open</Link>
    ),
  }),
  Sections: ({ of: group }) => (
    <>
      <Autoscaling group={group} />
      <Members id={group.id} />
    </>
  ),
  create: {
    Fields,
    submit(client, it) {
      const template = {
        image: it.text('image'),
        instance_type: typeOf(it),
        load_balancer_id: it.optional('load_balancer_id'),
      };
      const counts = { desired_count: it.number('desired'), max_instances: it.number('max') };
      return client.call('POST /autoscaling/groups', {
        body: { ...placeOf(it), ...template, ...counts },
        wait: 0,
      });
    },
  },
  remove: {
    loses: 'So do its instances.',
    submit: (client, id) => client.call('DELETE /autoscaling/groups/{id}', atOnce(id)),
  },
});
