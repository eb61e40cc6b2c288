import { printableLine } from '#client';
import type { Schemas } from '#client';
import { useLive } from '../data.js';
import { bytes, sentence } from '../format.js';
import { Act, Ask } from '../parts/form.js';
import { Card, Empty, Loaded, Page } from '../parts/page.js';
import { byId, Table } from '../parts/table.js';
import type { Columns } from '../parts/table.js';
import { Code, Facts, Meter, ResourceStatus, When } from '../parts/values.js';

function Host({ host }: { host: Schemas['HostDto'] }) {
  const { capacity, scheduling } = host;
  const path = { id: host.id };
  const verb = scheduling === 'open' ? 'cordon' : 'uncordon';
  const toggle = (
    <Act
      label={sentence(verb)}
      act={(client) => client.call(`POST /admin/hosts/{id}/${verb}`, { path })}
    />
  );
  return (
    <Card title={host.name} actions={scheduling !== 'removing' && toggle}>
      {host.observed.reason && <p className="reason">{printableLine(host.observed.reason)}</p>}
      <Facts
        of={{
          Status: <ResourceStatus of={host} />,
          Scheduling: sentence(scheduling),
          Zone: host.zone,
          Address: host.address && <Code>{host.address}</Code>,
          Docker: host.engine_version,
          Size: host.memory_bytes && `${host.cpus ?? 0} cores, ${bytes(host.memory_bytes)}`,
          Placements: host.placements,
          Orphans: host.orphans.length || undefined,
        }}
      />
      <div className="meters">
        <Meter label="Reserved vCPUs" used={capacity.reserved_vcpus} most={capacity.max_vcpus} />
        <Meter
          label="Reserved memory"
          used={capacity.reserved_memory_mb}
          most={capacity.max_memory_mb}
          format={(mb) => bytes(mb * 2 ** 20)}
        />
      </div>
    </Card>
  );
}

export function Hosts() {
  const hosts = useLive(['hosts'], (client) => client.all('GET /admin/hosts'));
  return (
    <Page title="Hosts">
      <Loaded live={hosts}>
        {(all) =>
          all.length > 0 ? (
            all.map((it) => <Host key={it.id} host={it} />)
          ) : (
            <Empty>
              There is no host. Add one with <code>cloudyard host add</code>.
            </Empty>
          )
        }
      </Loaded>
    </Page>
  );
}

const WORKER_COLUMNS: Columns<Schemas['WorkerDto']> = {
  Worker: ({ name }) => <Code>{name}</Code>,
  Role: ({ is_leader }) => (is_leader ? 'Leader' : 'Follower'),
  'Jobs in hand': ({ running }) => running,
};

export function Workers() {
  const leader = useLive(['leader'], (client) => client.call('GET /admin/leader'));
  const workers = useLive(['workers'], (client) => client.call('GET /admin/workers'));
  const resign = (
    <Ask
      label="Resign"
      title="Make the leader resign?"
      verb="Resign"
      submit={(client) => client.call('POST /admin/leader/resign')}
    >
      <p>
        Sweeps, cron and autoscaling pause until the next is elected, which takes a few seconds at
        most.
      </p>
    </Ask>
  );
  return (
    <Page title="Workers">
      <Card title="Leader" actions={leader.data?.leader && resign}>
        <Loaded live={leader}>
          {({ leader: name, term, elected_at: time }) => (
            <Facts
              of={{
                Worker: name ? <Code>{name}</Code> : 'None just now',
                Term: term,
                Elected: time && <When time={time} />,
              }}
            />
          )}
        </Loaded>
      </Card>
      <Card>
        <Loaded live={workers}>
          {(rows) => (
            <Table
              rows={rows}
              columns={WORKER_COLUMNS}
              keyOf={(it) => it.name}
              empty="No worker runs, so accepted work waits. Start one with ROLE=worker."
            />
          )}
        </Loaded>
      </Card>
    </Page>
  );
}

const LETTER_COLUMNS: Columns<Schemas['LedgerEntryDto']> = {
  Work: ({ kind, resource_id }) => (
    <>
      {kind}
      <small>
        <Code>{resource_id}</Code>
      </small>
    </>
  ),
  Reason: ({ reason }) => reason,
  'Given up': ({ dead_at }) => dead_at && <When time={dead_at} />,
  Action: ({ id }) => (
    <Act
      label="Redrive"
      act={(client) => client.call('POST /admin/dead-letters/{id}/redrive', { path: { id } })}
    />
  ),
};

export function DeadLetters() {
  const letters = useLive(['dead letters'], (client) => client.all('GET /admin/dead-letters'));
  const empty = (
    <>
      <b>No dead letters</b>
      <p>Work that has been given up shows here, and can be tried again.</p>
    </>
  );
  return (
    <Page title="Dead letters">
      <Card>
        <Loaded live={letters}>
          {(rows) => <Table rows={rows} columns={LETTER_COLUMNS} keyOf={byId} empty={empty} />}
        </Loaded>
      </Card>
    </Page>
  );
}
