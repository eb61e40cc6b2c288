import type { Schemas } from '#client';
import { Field } from '../parts/form.js';
import { Code } from '../parts/values.js';
import { NameField } from './fields.js';
import { atOnce, kindOf } from './kind.js';

export const vpcs = kindOf<Schemas['VpcDto']>({
  path: '/vpcs',
  title: 'VPCs',
  noun: 'VPC',
  about: 'A VPC is a private network. One named default is made when it is first needed.',
  list: (client) => client.all('GET /vpcs'),
  get: (client, id) => client.call('GET /vpcs/{id}', { path: { id } }),
  columns: { Block: ({ cidr_block }) => <Code>{cidr_block}</Code> },
  facts: (it) => ({
    Block: <Code>{it.cidr_block}</Code>,
    'Spans hosts': it.spans_hosts ? 'Yes' : 'No',
  }),
  create: {
    Fields: () => (
      <>
        <NameField />
        <Field
          label="Block"
          name="cidr_block"
          placeholder="10.20.0.0/16"
          hint="Optional. By default, a free /20."
        />
      </>
    ),
    submit: (client, it) =>
      client.call('POST /vpcs', {
        body: { name: it.text('name'), cidr_block: it.optional('cidr_block') },
        wait: 0,
      }),
  },
  remove: {
    loses: 'It must be empty.',
    submit: (client, id) => client.call('DELETE /vpcs/{id}', atOnce(id)),
  },
});
