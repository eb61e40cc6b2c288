import { Body, Controller, Param } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { CommandGroup, IfMatch, MessageDto, Route } from '#platform';
import { AnnotateDto, TagDto } from './instance.dto.js';
import { InstancesService } from './instances.service.js';

const UPDATE = { access: 'instance:update', returns: MessageDto } as const;

const emptyRemoves = (map: Record<string, string>) =>
  Object.fromEntries(Object.entries(map).map(([key, value]) => [key, value || null]));

@ApiTags('Instances')
@CommandGroup('instance')
@Controller()
export class InstanceTagsController {
  constructor(private readonly instances: InstancesService) {}

  @Route('PUT /instances/:id/metadata', {
    id: 'InstanceTags_annotate',
    summary: 'Change metadata and labels',
    ...UPDATE,
  })
  async annotate(@Param('id') ref: string, @Body() edit: AnnotateDto, @IfMatch() version?: number) {
    const metadata = emptyRemoves(edit.metadata);
    const labels = emptyRemoves(edit.labels);
    await this.instances.annotate({ ref, version }, { metadata, labels });
    return { message: 'The metadata and labels are saved.' };
  }

  @Route('GET /instances/:id/tags', {
    id: 'InstanceTags_tags',
    summary: "Show an instance's tags, which are its labels",
    access: 'instance:read',
    returns: 'map',
  })
  async tags(@Param('id') ref: string) {
    return (await this.instances.get(ref)).labels;
  }

  @Route('POST /instances/:id/tags', {
    id: 'InstanceTags_tag',
    summary: 'Add or change tags',
    ...UPDATE,
  })
  async tag(@Param('id') ref: string, @Body() { tags }: TagDto, @IfMatch() version?: number) {
    await this.instances.annotate({ ref, version }, { labels: tags });
    return { message: 'The tags are saved.' };
  }

  @Route('DELETE /instances/:id/tags/:key', {
    id: 'InstanceTags_untag',
    isDestructive: false,
    summary: 'Remove a tag',
    ...UPDATE,
  })
  async untag(@Param('id') ref: string, @Param('key') key: string, @IfMatch() version?: number) {
    await this.instances.annotate({ ref, version }, { labels: { [key]: null } });
    return { message: 'The instance does not have that tag now.' };
  }
}
