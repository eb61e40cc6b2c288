import { Link } from 'wouter';
import type { Schemas } from '#client';
import { useLive } from '../data.js';
import { sentence } from '../format.js';
import { Act } from '../parts/form.js';
import { Card, Loaded } from '../parts/page.js';
import { byId, Table } from '../parts/table.js';
import type { Columns } from '../parts/table.js';
import { Code, ResourceStatus, When } from '../parts/values.js';
import { VpcLink } from './fields.js';
import { atOnce, kindOf } from './kind.js';

type Pipeline = Schemas['PipelineDto'];

export function durationOf({
  started_at: from,
  finished_at: to,
}: {
  started_at?: string;
  finished_at?: string;
}) {
  return from && `${Math.round(((to ? Date.parse(to) : Date.now()) - Date.parse(from)) / 1000)} s`;
}

const RUN_COLUMNS: Columns<Schemas['PipelineRunDto']> = {
  Run: ({ id, number }) => <Link href={`/runs/${id}`}>Run {number}</Link>,
  Status: (run) => <ResourceStatus of={run} />,
  Commit: ({ commit_hash, branch }) => <Code>{commit_hash.slice(0, 8) || branch}</Code>,
  Trigger: ({ trigger_type }) => sentence(trigger_type),
  Took: durationOf,
  Created: ({ created_at }) => <When time={created_at} />,
};

function Runs({ of: { id } }: { of: Pipeline }) {
  const runs = useLive(['runs', id], (client) =>
    client.call('GET /pipelines/{id}/runs', { path: { id }, query: { limit: 50 } }),
  );
  return (
    <Card title="Latest runs">
      <Loaded live={runs}>
        {(rows) => (
          <Table rows={rows} columns={RUN_COLUMNS} keyOf={byId} empty="It has not run yet." />
        )}
      </Loaded>
    </Card>
  );
}

export const pipelines = kindOf<Pipeline>({
  path: '/pipelines',
  title: 'Pipelines',
  noun: 'pipeline',
  Sections: Runs,
  about: (
    <>
      A pipeline builds from git. Make one with <code>cloudyard pipeline create</code>.
    </>
  ),
  list: (client) => client.all('GET /pipelines'),
  get: (client, id) => client.call('GET /pipelines/{id}', { path: { id } }),
  columns: { Repository: ({ repository_url }) => repository_url, Branch: ({ branch }) => branch },
  facts: (it) => ({
    Repository: it.repository_url,
    Branch: it.branch,
    VPC: <VpcLink id={it.vpc_id} />,
  }),
  Actions: ({ of: { id } }) => (
    <Act
      label="Run now"
      act={(client) => client.call('POST /pipelines/{id}/runs', { ...atOnce(id), body: {} })}
    />
  ),
});
