// The list page and the detail page that every kind of resource has.
import { useState } from 'react';
import type { ComponentType, ReactNode } from 'react';
import { Link, useLocation } from 'wouter';
import { printableLine } from '#client';
import type { Client, Observed } from '#client';
import { hasStatus, useLive } from '../data.js';
import { Dependencies } from '../parts/dependencies.js';
import { Events } from '../parts/events.js';
import { Ask } from '../parts/form.js';
import type { Entries } from '../parts/form.js';
import { Card, Loaded, Page } from '../parts/page.js';
import { byId, Table } from '../parts/table.js';
import type { Columns } from '../parts/table.js';
import { Badge, Facts, ResourceStatus, When } from '../parts/values.js';

const ROWS_WORTH_FILTERING = 8;

export interface Resource {
  id: string;
  name: string;
  status: string;
  observed?: Observed;
  created_at: string;
}

interface Description<R extends Resource> {
  path: string;
  title: string;
  noun: string;
  /** What one is for, told where there is none yet. */
  about: ReactNode;
  list: (client: Client) => Promise<R[]>;
  get: (client: Client, id: string) => Promise<R>;
  columns: Columns<R>;
  facts: (resource: R) => Record<string, ReactNode>;
  create?: { Fields: ComponentType; submit: (client: Client, entries: Entries) => Promise<R> };
  remove?: { loses: string; submit: (client: Client, id: string) => Promise<unknown> };
  Actions?: ComponentType<{ of: R }>;
  Sections?: ComponentType<{ of: R }>;
}

export interface Kind {
  path: string;
  title: string;
  list: (client: Client) => Promise<Resource[]>;
  List: ComponentType;
  Detail: ComponentType<{ id: string }>;
}

const columnsOf = <R extends Resource>({ path, columns }: Description<R>): Columns<R> => ({
  Name: ({ id, name }) => <Link href={`${path}/${id}`}>{printableLine(name)}</Link>,
  Status: (resource) => (
    <>
      <ResourceStatus of={resource} />
      {resource.observed?.reason && <small>{printableLine(resource.observed.reason)}</small>}
    </>
  ),
  ...columns,
  Created: ({ created_at }) => <When time={created_at} />,
});

function ListPage<R extends Resource>({ kind }: { kind: Description<R> }) {
  const { path, title, noun, about, create } = kind;
  const all = useLive([path], kind.list);
  const [, navigate] = useLocation();
  const [filter, setFilter] = useState('');
  const columns = columnsOf(kind);
  const isWanted = ({ name }: R) => name.toLowerCase().includes(filter.trim().toLowerCase());
  const actions = (
    <>
      {(filter || (all.data?.length ?? 0) >= ROWS_WORTH_FILTERING) && (
        <input
          type="search"
          aria-label="Filter by name"
          placeholder="Filter"
          value={filter}
          onChange={({ target }) => setFilter(target.value)}
        />
      )}
      {create && (
        <Ask
          label={`New ${noun}`}
          verb="Create"
          look="primary"
          submit={create.submit}
          onDone={({ id }) => navigate(`${path}/${id}`)}
        >
          <create.Fields />
        </Ask>
      )}
    </>
  );
  const empty = filter ? (
    'No name has that in it.'
  ) : (
    <>
      <b>No {noun}s yet</b>
      <p>{about}</p>
    </>
  );
  return (
    <Page title={title} actions={actions}>
      <Card>
        <Loaded live={all}>
          {(rows) => (
            <Table rows={rows.filter(isWanted)} columns={columns} keyOf={byId} empty={empty} />
          )}
        </Loaded>
      </Card>
    </Page>
  );
}

function DetailPage<R extends Resource>({ kind, id }: { kind: Description<R>; id: string }) {
  const { path, noun, remove, Actions, Sections } = kind;
  const live = useLive([path, id], (client) => kind.get(client, id));
  const [, navigate] = useLocation();
  const isGone = hasStatus(live.error, 404);
  const resource = isGone ? undefined : live.data;
  const actions = resource && (
    <>
      {Actions && <Actions of={resource} />}
      {remove && (
        <Ask
          label="Delete"
          title={`Delete this ${noun}?`}
          verb="Delete"
          look="danger"
          submit={(client) => remove.submit(client, resource.id)}
          onDone={() => navigate(path)}
        >
          <p>
            <b>{printableLine(resource.name)}</b> goes for good. {remove.loses}
          </p>
        </Ask>
      )}
    </>
  );
  return (
    <Page
      title={live.data?.name ?? (isGone ? 'Not found' : kind.title)}
      above={kind}
      actions={actions}
      badge={resource && <Badge of={resource} />}
    >
      <Loaded live={live}>
        {(it) => (
          <>
            {it.observed?.reason && <p className="reason">{printableLine(it.observed.reason)}</p>}
            <Card>
              <Facts
                of={{
                  ...kind.facts(it),
                  Created: <When time={it.created_at} />,
                  Id: <code className="id">{it.id}</code>,
                }}
              />
            </Card>
            {Sections && <Sections of={it} />}
            {it.observed && <Dependencies of={it.id} />}
            <Events of={it.id} />
          </>
        )}
      </Loaded>
    </Page>
  );
}

export const kindOf = <R extends Resource>(kind: Description<R>): Kind => ({
  ...kind,
  List: () => <ListPage kind={kind} />,
  Detail: ({ id }) => <DetailPage kind={kind} id={id} />,
});

/** The answer comes at once, and the page shows how it goes on. */
export const atOnce = (id: string) => ({ path: { id }, wait: 0 });
