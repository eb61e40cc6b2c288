import { useEffect, useState } from 'react';
import type { Schemas } from '#client';
import { useLive } from '../data.js';
import { bytes, capitalized, number } from '../format.js';
import { Act, Field } from '../parts/form.js';
import { Log } from '../parts/log.js';
import { Card, Loaded } from '../parts/page.js';
import { TimeChart } from '../parts/time-chart.js';
import { Code } from '../parts/values.js';
import { ImageField, NameField, placeOf, TypeField, typeOf, VpcField, VpcLink } from './fields.js';
import { atOnce, kindOf } from './kind.js';

type Instance = Schemas['InstanceDto'];
type Stats = Schemas['StatsDto'];

const SPAN_MS = 120_000;
const VERBS = { RUNNING: 'stop', STOPPED: 'start', ERROR: 'start', PAUSED: 'resume' } as const;

const endpointsOf = ({ endpoints }: Instance) =>
  endpoints.map(({ host, port }) => `${host}:${port}`).join(', ');

/** The server keeps no history of these, so the charts begin when the page is opened. */
function Usage({ id }: { id: string }) {
  const live = useLive(
    ['stats', id],
    (client) => client.call('GET /instances/{id}/stats', { path: { id } }),
    1000,
  );
  const [samples, setSamples] = useState<{ x: number; stats: Stats }[]>([]);
  const { data: stats, dataUpdatedAt: x } = live;
  useEffect(() => {
    if (stats)
      setSamples((all) => [...all.filter((it) => it.x > x - SPAN_MS && it.x < x), { x, stats }]);
  }, [stats, x]);
  const chartOf = (label: string, valueOf: (stats: Stats) => number) => ({
    fromMs: x - SPAN_MS,
    toMs: x,
    series: [
      {
        label,
        colour: 'accent',
        look: 'area',
        points: samples.map((it) => ({ x: it.x, y: valueOf(it.stats) })),
      } as const,
    ],
  });
  const percent = (value: number) => `${number(value)}%`;
  return (
    <Card title="Usage">
      <Loaded live={live}>
        {({ cpu_percentage: cpu, memory_usage_bytes: used, memory_limit_bytes: limit }) => (
          <div className="pair">
            <TimeChart
              title={`CPU: ${percent(cpu)}`}
              top={100}
              format={percent}
              {...chartOf('CPU', (it) => it.cpu_percentage)}
            />
            <TimeChart
              title={`Memory: ${bytes(used)} of ${bytes(limit)}`}
              top={limit / 2 ** 20}
              format={(it) => `${number(it)} MiB`}
              {...chartOf('Memory', (it) => it.memory_usage_bytes / 2 ** 20)}
            />
          </div>
        )}
      </Loaded>
    </Card>
  );
}

function Sections({ of: { id, status, container_id: containerId } }: { of: Instance }) {
  const input = { path: { id }, query: { follow: true, tail: 500 } };
  return (
    <>
      {status === 'RUNNING' && <Usage id={id} />}
      {containerId && (
        <Log
          version={status}
          open={(client, signal) => client.stream('GET /instances/{id}/logs', { ...input, signal })}
        />
      )}
    </>
  );
}

function Actions({ of: { id, status } }: { of: Instance }) {
  if (status === 'STARTING' || status === 'DELETED') return null;
  const verb = VERBS[status];
  return (
    <Act
      label={capitalized(verb)}
      act={(client) => client.call(`POST /instances/{id}/${verb}`, { path: { id } })}
    />
  );
}

export const instances = kindOf<Instance>({
  path: '/instances',
  title: 'Instances',
  noun: 'instance',
  Actions,
  Sections,
  about: 'An instance is a container with an address of its own in a VPC.',
  list: (client) => client.all('GET /instances'),
  get: (client, id) => client.call('GET /instances/{id}', { path: { id } }),
  columns: {
    Image: ({ image }) => image,
    Type: ({ instance_type }) => instance_type,
    Address: (it) => <Code>{endpointsOf(it) || it.private_ip}</Code>,
  },
  facts: (it) => ({
    Image: it.image,
    Type: it.instance_type,
    VPC: <VpcLink id={it.vpc_id} />,
    'Private address': <Code>{it.private_ip}</Code>,
    'Published at': endpointsOf(it) && <Code>{endpointsOf(it)}</Code>,
    Ready: it.ready ? 'Yes' : 'No',
    Restarts: it.restart_count,
  }),
  create: {
    Fields: () => (
      <>
        <NameField />
        <ImageField />
        <TypeField />
        <VpcField />
        <Field
          label="Ports"
          name="ports"
          placeholder="0:80"
          hint="Optional, as host:container. Host port 0 picks one."
        />
      </>
    ),
    submit: (client, it) =>
      client.call('POST /instances', {
        body: {
          ...placeOf(it),
          image: it.text('image'),
          instance_type: typeOf(it),
          ports: it.optional('ports'),
        },
      }),
  },
  remove: {
    loses: 'So do its files, but for those on volumes.',
    submit: (client, id) => client.call('DELETE /instances/{id}', atOnce(id)),
  },
});
