import { Injectable } from '@nestjs/common';
import { validateInput } from '#platform';
import { AutoscalersService, presentAutoscaler } from '#resources/autoscaling';
import { BuildsService, presentBuild } from '#resources/builds';
import { InstanceLauncher, InstancesService, presentInstance } from '#resources/instances';
import type { ResizeDto } from '#resources/instances';
import { PipelinesService, presentPipeline } from '#resources/pipelines';
import { GroupCreator, GroupsService, presentGroup, TemplateDto } from '#resources/scaling-groups';
import type { Fields } from '../../file/entry.js';
import { AUTOSCALER } from '../../file/kinds.js';
import type { Clients } from './client.js';

/** Builds, pipelines, instances, scaling groups and their autoscalers. */
@Injectable()
export class ComputeClients {
  constructor(
    private readonly builds: BuildsService,
    private readonly instances: InstancesService,
    private readonly launcher: InstanceLauncher,
    private readonly groups: GroupsService,
    private readonly groupCreator: GroupCreator,
    private readonly pipelines: PipelinesService,
    private readonly autoscalers: AutoscalersService,
  ) {}

  readonly of = {
    Build: {
      get: async (ref) => presentBuild(await this.builds.get(ref)),
      create: (request) => this.builds.create(request),
      delete: async (ref) => (await this.builds.get(ref)).finishedAt ?? this.builds.cancel(ref),
    },
    Instance: {
      get: async (ref) => presentInstance(await this.instances.get(ref)),
      create: (request, { fields }) =>
        this.launcher.launch(request, { sharedDnsName: fields.dns_name as string | undefined }),
      update: (ref, to: ResizeDto) => this.instances.resize({ ref }, to.instance_type),
      delete: (ref) => this.instances.delete({ ref }),
    },
    ScalingGroup: {
      get: async (ref) => {
        const group = presentGroup(await this.groups.get(ref));
        return { ...group, ...group.template };
      },
      create: (request) => this.groupCreator.create(request),
      update: (ref, request) => this.groups.update(ref, request),
      delete: (ref) => this.groups.delete(ref),
    },
    Pipeline: {
      get: async (ref) => presentPipeline(await this.pipelines.get(ref)),
      create: (request) => this.pipelines.create(request),
      update: (ref, request) => this.pipelines.update(ref, request, undefined),
      delete: (ref) => this.pipelines.delete(ref),
    },
    [AUTOSCALER]: {
      get: async (ref) => {
        const view = await this.autoscalers.get(ref);
        return { ...presentAutoscaler(view), id: view.group.id };
      },
      create: (manifest, { name }) =>
        this.autoscalers.put(name, JSON.stringify(manifest), undefined),
      delete: (ref) => this.autoscalers.delete(ref, undefined),
    },
  } satisfies Clients;

  async rollOut(group: string, template: Fields): Promise<void> {
    await this.groups.rollOut(group, validateInput(TemplateDto, template), undefined);
  }
}
