import { Link } from 'wouter';
import type { Health } from '#client';
import { useLive, useMe } from '../data.js';
import { bytes } from '../format.js';
import { KINDS } from '../kinds/index.js';
import type { Kind } from '../kinds/kind.js';
import { Events } from '../parts/events.js';
import { Card, Loaded, Page } from '../parts/page.js';
import { Meter, TONES } from '../parts/values.js';

const EVERY_MS = 5000;
/** A tile counts the resources that have each of these. */
const NOTEWORTHY: Health[] = ['failed', 'degraded', 'unknown', 'progressing'];

function Tile({ kind: { path, title, list } }: { kind: Kind }) {
  const { data, error } = useLive([path], list, EVERY_MS);
  const count = (health: Health) =>
    data?.filter(({ observed }) => observed?.health === health).length ?? 0;
  return (
    <Link href={path} className="card tile">
      <span>{title}</span>
      <b>{data && !error ? data.length : '–'}</b>
      {NOTEWORTHY.filter(count).map((health) => (
        <span key={health} className={`status ${TONES[health]}`}>
          {count(health)} {health}
        </span>
      ))}
    </Link>
  );
}

function Quota({ tenantId: id }: { tenantId: string }) {
  const quota = useLive(
    ['quota'],
    (client) => client.call('GET /tenants/{id}/quota', { path: { id } }),
    EVERY_MS,
  );
  return (
    <Loaded live={quota}>
      {(it) => (
        <div className="meters">
          <Meter label="Instances" used={it.used_instances} most={it.max_instances} />
          <Meter label="vCPUs" used={it.used_vcpus} most={it.max_vcpus} />
          <Meter
            label="Memory"
            used={it.used_memory_mb}
            most={it.max_memory_mb}
            format={(mb) => bytes(mb * 2 ** 20)}
          />
          <Meter
            label="Storage"
            used={it.used_storage_gb}
            most={it.max_storage_gb}
            format={(gb) => `${gb} GiB`}
          />
        </div>
      )}
    </Loaded>
  );
}

export function Overview() {
  const me = useMe();
  return (
    <Page title="Overview">
      <div className="tiles">
        {KINDS.map((kind) => (
          <Tile key={kind.path} kind={kind} />
        ))}
      </div>
      <Card title="Quota">
        {me.data ? <Quota tenantId={me.data.tenant_id} /> : <Loaded live={me}>{() => null}</Loaded>}
      </Card>
      <Events />
    </Page>
  );
}
