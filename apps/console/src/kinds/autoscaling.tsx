import { useState } from 'react';
import { stringify } from 'yaml';
import { printable, unlessMissing } from '#client';
import type { Client, Schemas } from '#client';
import { useChange, useLive } from '../data.js';
import { bytes, number, sentence } from '../format.js';
import { Entries } from '../parts/form.js';
import { Card, Loaded, Problem } from '../parts/page.js';
import { byId, Table } from '../parts/table.js';
import type { Columns } from '../parts/table.js';
import { TimeChart } from '../parts/time-chart.js';
import { Facts, When } from '../parts/values.js';
import { metricSeries, replicaSeries } from './scaling-series.js';
import type { Past } from './scaling-series.js';

type Group = Schemas['ScalingGroupDto'];
type Autoscaler = Schemas['AutoscalerDto'];

const HOUR_MS = 3_600_000;
const LEAST_SPAN_MS = 60_000;
const CHANGES_SHOWN = 10;
const SPANS = { '15 minutes': 0.25, '1 hour': 1, '6 hours': 6, '1 day': 24, '7 days': 168 };

const CHANGE_COLUMNS: Columns<Schemas['DecisionDto']> = {
  When: ({ created_at }) => <When time={created_at} />,
  Replicas: (it) => (
    <span className="whole">
      {it.current_replicas} → {it.desired_replicas}
    </span>
  ),
  By: ({ cause }) => sentence(cause),
  Why: ({ explanation }) => explanation.join(' '),
};

async function readPast(client: Client, id: string, hours: number) {
  const path = { id };
  const [load, decisions, autoscaler] = await Promise.all([
    client.call('GET /autoscaling/groups/{id}/load', { path, query: { hours } }),
    client.call('GET /autoscaling/groups/{id}/decisions', { path, query: { limit: 1000 } }),
    client.call('GET /autoscaling/groups/{id}/autoscaler', { path }).catch(unlessMissing),
  ]);
  return { load, decisions, autoscaler };
}

/** Its own manifest, or one to begin with. */
function draftOf({ name, max_instances: most }: Group, autoscaler?: Autoscaler): string {
  const cpu = { name: 'cpu', target: { type: 'Utilization', averageUtilization: 60 } };
  const spec = autoscaler?.spec ?? {
    scaleTargetRef: { kind: 'Deployment', name },
    minReplicas: 1,
    maxReplicas: Math.max(most, 1),
    metrics: [{ type: 'Resource', resource: cpu }],
  };
  return stringify({
    apiVersion: 'autoscaling/v2',
    kind: 'HorizontalPodAutoscaler',
    metadata: autoscaler?.metadata,
    spec,
  });
}

function Charts({ past, candidate }: { past: Past; candidate?: Schemas['SimulationDto'] }) {
  const targeted = past.load.targets.map(({ name }) => name);
  return (
    <>
      {(targeted.length > 0 ? targeted : ['cpu']).map((name) => (
        <TimeChart
          key={name}
          {...past}
          title={{ cpu: 'CPU, in cores', memory: 'Memory' }[name] ?? name}
          format={name === 'memory' ? bytes : number}
          series={metricSeries(past, name)}
        />
      ))}
      <TimeChart
        {...past}
        title="Replicas"
        isWhole
        top={1}
        series={replicaSeries(past, candidate)}
      />
    </>
  );
}

function SpanChoice({ hours, onChange }: { hours: number; onChange: (hours: number) => void }) {
  return (
    <select
      aria-label="Span"
      value={hours}
      onChange={({ target }) => onChange(Number(target.value))}
    >
      {Object.entries(SPANS).map(([label, value]) => (
        <option key={label} value={value}>
          {label}
        </option>
      ))}
    </select>
  );
}

const useTrial = ({ id }: Group, hours: number) =>
  useChange((client, manifest: string) =>
    client.call('POST /autoscaling/simulate', { body: { manifest, hours, group_id: id } }),
  );

function Trial({ trial, draft }: { trial: ReturnType<typeof useTrial>; draft: string }) {
  return (
    <details>
      <summary>Try another manifest on this load</summary>
      <form onSubmit={(event) => trial.mutate(new Entries(event).text('manifest'))}>
        <textarea
          aria-label="Candidate manifest"
          name="manifest"
          rows={14}
          spellCheck={false}
          defaultValue={draft}
        />
        <Problem error={trial.error} />
        {trial.data && (
          <Facts
            of={{
              'Replica hours': number(trial.data.replica_hours),
              'Under-provisioned for': `${number(trial.data.under_provisioned_seconds)} s`,
              Changes: trial.data.changes,
            }}
          />
        )}
        <button disabled={trial.isPending}>Draw it</button>
      </form>
    </details>
  );
}

export function Autoscaling({ group }: { group: Group }) {
  const [hours, setHours] = useState(1);
  const live = useLive(
    ['past', group.id, hours],
    (client) => readPast(client, group.id, hours),
    5000,
  );
  const trial = useTrial(group, hours);
  const toMs = live.dataUpdatedAt;
  const fromMs = Math.max(
    toMs - hours * HOUR_MS,
    Math.min(Date.parse(group.created_at), toMs - LEAST_SPAN_MS),
  );
  const span = (
    <SpanChoice
      hours={hours}
      onChange={(chosen) => {
        setHours(chosen);
        trial.reset();
      }}
    />
  );
  return (
    <Card title="Autoscaling" actions={span}>
      <Loaded live={live}>
        {({ load, decisions, autoscaler }) => (
          <>
            <p>
              {autoscaler
                ? printable(autoscaler.status.explanation.join(' '))
                : 'It has no autoscaler manifest.'}
            </p>
            <Charts
              past={{ load, decisions, fromMs, toMs, countNow: group.desired_count }}
              candidate={trial.data}
            />
            <Trial trial={trial} draft={draftOf(group, autoscaler)} />
            <h3>Latest changes</h3>
            <Table
              rows={decisions.slice(0, CHANGES_SHOWN)}
              columns={CHANGE_COLUMNS}
              keyOf={byId}
              empty="Its count has not changed."
            />
          </>
        )}
      </Loaded>
    </Card>
  );
}
