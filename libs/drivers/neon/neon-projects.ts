import { Inject, Injectable } from '@nestjs/common';
import { z } from 'zod';
import { Installation, WORKER_SETTINGS } from '#platform';
import type { WorkerSettings } from '#platform';
import { NeonApi, NeonRefusal } from './neon-api.js';
import type { NeonAccess } from './neon-roles.js';

/** The role that Neon makes with a project. Only workers log in as it. */
const ADMIN = 'cloudyard_admin';
const PAGE_SIZE = 400;
const POSTGRES_PORT = 5432;
const UNFINISHED = ['scheduling', 'running', 'cancelling'];

const PROJECT = z.object({
  id: z.string().regex(/^[a-z\d-]{1,60}$/),
  name: z.string(),
  created_at: z.coerce.date(),
  settings: z
    .object({ quota: z.object({ logical_size_bytes: z.number().optional() }).optional() })
    .optional(),
});
const ONE = z.object({ project: PROJECT });
const PAGE = z.object({
  projects: z.array(PROJECT),
  unavailable_project_ids: z.array(z.string()).nullish(),
  pagination: z.object({ cursor: z.string().optional() }).nullish(),
});
const OPERATIONS = z.object({ operations: z.array(z.object({ status: z.string() })) });
const BRANCHES = z.object({
  branches: z.array(z.object({ default: z.boolean(), logical_size: z.number().optional() })),
});
const CONNECTION = z.object({ uri: z.string().refine((uri) => URL.canParse(uri)) });

export interface NeonProject {
  id: string;
  /** The id of the database that it was made for. */
  ownerId: string;
  limitBytes?: number;
}

export interface NewProject {
  ownerId: string;
  version: string;
  database: string;
  limitBytes: number;
}

const quotaOf = (limitBytes: number) => ({ quota: { logical_size_bytes: limitBytes } });

function unlessMissing(error: unknown): undefined {
  if (error instanceof NeonRefusal && error.status === 404) return undefined;
  throw error;
}

/** This installation's projects at Neon. A project's name says whose it is. */
@Injectable()
export class NeonProjects {
  private readonly prefix: string;

  constructor(
    @Inject(WORKER_SETTINGS) private readonly settings: WorkerSettings,
    private readonly api: NeonApi,
    installation: Installation,
  ) {
    this.prefix = `cloudyard-${installation.id.slice(0, 8)}-`;
  }

  /** Oldest first. Neon leaves out the projects that it could not read in time. */
  async list(ownerId = ''): Promise<{ projects: NeonProject[]; isComplete: boolean }> {
    const search = this.prefix + ownerId;
    const query = new URLSearchParams({ search, limit: String(PAGE_SIZE) });
    const { CLOUDYARD_NEON_ORG_ID: orgId } = this.settings;
    if (orgId) query.set('org_id', orgId);
    const found = new Map<string, z.output<typeof PROJECT>>();
    let isComplete = true;
    for (;;) {
      const page = await this.api.call('GET', `/projects?${query.toString()}`, PAGE);
      for (const project of page.projects) found.set(project.id, project);
      if (page.unavailable_project_ids?.length) isComplete = false;
      // The last page has a cursor too.
      const cursor = page.pagination?.cursor;
      if (!cursor || page.projects.length === 0 || cursor === query.get('cursor')) break;
      query.set('cursor', cursor);
    }
    const projects = [...found.values()]
      .filter(({ name }) => name.startsWith(search))
      .sort((a, b) => a.created_at.getTime() - b.created_at.getTime())
      .map((project) => this.projectOf(project));
    return { projects, isComplete };
  }

  /** Names are not unique at Neon, so each call makes another project. */
  async create({ ownerId, version, database, limitBytes }: NewProject): Promise<NeonProject> {
    const project = {
      name: this.prefix + ownerId,
      pg_version: Number(version),
      org_id: this.settings.CLOUDYARD_NEON_ORG_ID,
      region_id: this.settings.CLOUDYARD_NEON_REGION,
      branch: { role_name: ADMIN, database_name: database },
      store_passwords: true,
      settings: quotaOf(limitBytes),
    };
    return this.projectOf((await this.api.call('POST', '/projects', ONE, { project })).project);
  }

  async find(id: string): Promise<NeonProject | undefined> {
    const answer = await this.api.call('GET', `/projects/${id}`, ONE).catch(unlessMissing);
    return answer && this.projectOf(answer.project);
  }

  async hasUnfinishedOperations(id: string): Promise<boolean> {
    const { operations } = await this.api.call('GET', `/projects/${id}/operations`, OPERATIONS);
    return operations.some(({ status }) => UNFINISHED.includes(status));
  }

  async setLimit(id: string, limitBytes: number): Promise<void> {
    const project = { settings: quotaOf(limitBytes) };
    await this.api.call('PATCH', `/projects/${id}`, ONE, { project });
  }

  /** Undefined until Neon has measured it. Asking does not wake a suspended compute. */
  async usedBytes(id: string): Promise<number | undefined> {
    const { branches } = await this.api.call('GET', `/projects/${id}/branches`, BRANCHES);
    return branches.find((branch) => branch.default)?.logical_size;
  }

  async adminAccess(id: string, database: string): Promise<NeonAccess> {
    const query = new URLSearchParams({
      database_name: database,
      role_name: ADMIN,
      pooled: 'false',
    });
    const path = `/projects/${id}/connection_uri?${query.toString()}`;
    const {
      hostname: host,
      port,
      password,
    } = new URL((await this.api.call('GET', path, CONNECTION)).uri);
    const login = { username: ADMIN, password: decodeURIComponent(password) };
    return { host, port: Number(port) || POSTGRES_PORT, database, login };
  }

  async remove(id: string): Promise<void> {
    await this.api.call('DELETE', `/projects/${id}`, ONE).catch(unlessMissing);
  }

  private projectOf({ id, name, settings }: z.output<typeof PROJECT>): NeonProject {
    const ownerId = name.slice(this.prefix.length);
    return { id, ownerId, limitBytes: settings?.quota?.logical_size_bytes };
  }
}
