import { posix } from 'node:path';
import { Inject, Injectable } from '@nestjs/common';
import { ApiError, assertStorable, asStored, SETTINGS, validateInput } from '#platform';
import type { Settings } from '#platform';
import { BuildContexts, BuildLogs, BuildsService } from '#resources/builds';
import { StackDeploys } from '#resources/pipelines';
import type { DeployOrder, DeployProgress, PreparedDeploy } from '#resources/pipelines';
import { InvalidFile, locateFaults, readProject } from '#stack-files';
import type { Folder, Project } from '#stack-files';
import type { Step } from './plan/step.js';
import { ApplyStackDto } from './runs/run.dto.js';
import { StackRuns } from './runs/runs.js';
import { stackNameOf, StacksService } from './stacks.service.js';
import type { WorkerSettings } from './stacks.service.js';

/** A worker renews no lease while it parses a file. */
const MAX_FILE_BYTES = 256 * 1024;
/** Each file that is read takes a pass over the context. */
const MAX_FILES = 64;

const MARKS = { create: '+', update: '~', delete: '-', none: '=', keep: '?' };

export interface ContextOrder extends DeployOrder, Omit<WorkerSettings, 'checkout'> {
  /** The context that has the stack's own files, if not the one that is built. */
  filesContext?: string;
}

/** Deploys a commit as `cloudyard deploy` does a folder. It reads nothing but the commit and the order. */
@Injectable()
export class ContextDeploys extends StackDeploys {
  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly contexts: BuildContexts,
    private readonly builds: BuildsService,
    private readonly buildLogs: BuildLogs,
    private readonly stacks: StacksService,
    private readonly runs: StackRuns,
  ) {
    super();
  }

  async prepare(order: ContextOrder): Promise<PreparedDeploy> {
    const { name, environment, domain, prune, commit, context, cacheScope, preview } = order;
    const project = await this.read(order);
    const resources = asStored(project.documents.map(({ value }) => value));
    const body = {
      resources,
      variables: project.variables,
      name,
      environment,
      domain,
      prune,
      commit,
    };
    assertStorable(body);
    const request = validateInput(ApplyStackDto, { ...body, isolated: project.isIsolated });
    const checkout = { context, folder: posix.dirname(order.file ?? '.') };
    const start = async () => {
      try {
        return (await this.stacks.start(request, { checkout, cacheScope, preview })).row.id;
      } catch (error) {
        const fields =
          error instanceof ApiError &&
          (error.details?.fields as Record<string, string> | undefined);
        if (!fields) throw error;
        throw new ApiError('INVALID_INPUT', locateFaults(project.documents, fields).join('\n'));
      }
    };
    return { warnings: project.warnings, start };
  }

  async progressOf(runId: string, reported: number[]): Promise<DeployProgress> {
    const { steps, status, statusReason: reason } = await this.stacks.getRun(runId);
    const reports = new Map<number, string[]>();
    for (const [at, step] of steps.entries()) {
      const hasEnded = step.status === 'DONE' || step.status === 'FAILED';
      if (hasEnded && !reported.includes(at)) reports.set(at, await this.reportOf(step));
    }
    if (status === 'RUNNING') return { reports, reason };
    return { reports, reason, end: { status: status === 'SUCCEEDED' ? status : 'FAILED', reason } };
  }

  cancel(runId: string): Promise<void> {
    return this.runs.end(runId, 'CANCELED', 'What had started it was stopped.');
  }

  private async reportOf({ kind, name, action, status, reason, endpoint, resourceId }: Step) {
    const lines: string[] = [];
    if (kind === 'Build' && resourceId) {
      for await (const { content } of this.buildLogs.after(await this.builds.get(resourceId), 0))
        lines.push(content);
    }
    const ending = status === 'FAILED' ? `: ${reason}` : endpoint ? `, at ${endpoint}` : '';
    return [...lines, `${MARKS[action]} ${kind} ${name}${ending}\n`];
  }

  private async read({
    name,
    environment,
    file,
    variables,
    ...order
  }: ContextOrder): Promise<Project> {
    const stack = await this.stacks.find(stackNameOf(name, environment));
    try {
      return await readProject(await this.folderOf(order.filesContext ?? order.context), {
        file,
        environment: order.preview ? 'preview' : environment,
        takenPorts: [this.settings.PORT],
        variable: (it) => variables.get(it),
        existingStack: () => Promise.resolve(stack),
        wantsManaged: () => Promise.resolve(false),
        ignoresUnsupported: order.ignore_unsupported,
      });
    } catch (error) {
      throw error instanceof InvalidFile ? new ApiError('INVALID_INPUT', error.message) : error;
    }
  }

  private async folderOf(context: string): Promise<Folder> {
    const paths = new Set<string>();
    for await (const { header } of this.contexts.entries(context)) {
      if (header.type !== 'directory') paths.add(header.name);
    }
    let count = 0;
    return {
      list(path, limit) {
        const prefix = path === '.' ? '' : `${posix.normalize(path)}/`;
        const below = [...paths].filter((it) => it.startsWith(prefix)).slice(0, limit);
        return Promise.resolve(below.map((it) => it.slice(prefix.length)));
      },
      read: async (path) => {
        if (!paths.has(posix.normalize(path))) return undefined;
        if (++count > MAX_FILES) throw new InvalidFile(`The stack reads over ${MAX_FILES} files.`);
        return this.contexts.readFile(context, path, MAX_FILE_BYTES);
      },
    };
  }
}
