import { printableLine } from '#client';
import type { Health, Schemas } from '#client';
import { useLive } from '../data.js';
import { durationOf } from '../kinds/pipelines.js';
import { Act } from '../parts/form.js';
import { Log } from '../parts/log.js';
import { Card, Loaded, Page } from '../parts/page.js';
import { byId, Table } from '../parts/table.js';
import type { Columns } from '../parts/table.js';
import { Badge, Code, Facts, Status, When } from '../parts/values.js';

const STEP_HEALTH: Record<Schemas['PipelineStepDto']['status'], Health> = {
  QUEUED: 'progressing',
  RUNNING: 'progressing',
  SUCCEEDED: 'healthy',
  FAILED: 'failed',
  CANCELED: 'stopped',
  SKIPPED: 'stopped',
};

const STEP_COLUMNS: Columns<Schemas['PipelineStepDto']> = {
  Step: ({ name }) => name,
  Stage: ({ stage }) => stage,
  Status: ({ status }) => <Status of={status} health={STEP_HEALTH[status]} />,
  Took: durationOf,
  Reason: ({ status_reason }) => status_reason,
};

export function RunPage({ id }: { id: string }) {
  const path = { id };
  const run = useLive(['run', id], (client) => client.call('GET /pipelines/runs/{id}', { path }));
  const steps = useLive(['steps', id], (client) =>
    client.all('GET /pipelines/runs/{id}/steps', { path, query: { include_checkout: true } }),
  );
  const { data } = run;
  const cancel = (
    <Act
      label="Cancel"
      act={(client) => client.call('POST /pipelines/runs/{id}/cancel', { path, wait: 0 })}
    />
  );
  return (
    <Page
      title={`Run ${data?.number ?? ''}`}
      above={data && { path: `/pipelines/${data.pipeline_id}`, title: 'Pipeline' }}
      badge={data && <Badge of={data} />}
      actions={data && !data.finished_at && cancel}
    >
      <Loaded live={run}>
        {(it) => (
          <>
            {it.status_reason && <p className="reason">{printableLine(it.status_reason)}</p>}
            <Card>
              <Facts
                of={{
                  Branch: it.branch,
                  Commit: it.commit_hash && <Code>{it.commit_hash.slice(0, 12)}</Code>,
                  Took: durationOf(it),
                  Created: <When time={it.created_at} />,
                }}
              />
            </Card>
            <Card title="Steps">
              <Loaded live={steps}>
                {(rows) => (
                  <Table rows={rows} columns={STEP_COLUMNS} keyOf={byId} empty="It has no steps." />
                )}
              </Loaded>
            </Card>
            <Log
              version={id}
              open={(client, signal) =>
                client.stream('GET /pipelines/runs/{id}/logs/stream', { path, signal })
              }
            />
          </>
        )}
      </Loaded>
    </Page>
  );
}
