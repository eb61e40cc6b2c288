import { Body, Controller, Param, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { CommandGroup, Route } from '#platform';
import { ApprovePreviewDto, presentPreview, PreviewDto, PreviewsQuery } from './preview.dto.js';
import { PreviewsService } from './previews.service.js';

@ApiTags('Previews')
@CommandGroup('preview', { about: 'Previews of pull requests' })
@Controller()
export class PreviewsController {
  constructor(private readonly previews: PreviewsService) {}

  @Route('GET /previews', {
    id: 'Previews_list',
    summary: 'List previews',
    description: "A pipeline's webhook makes them, if its config has `previews`.",
    access: 'preview:read',
    returns: [PreviewDto],
  })
  async list(@Query() query: PreviewsQuery) {
    return (await this.previews.list(query)).map(presentPreview);
  }

  @Route('GET /previews/:id', {
    id: 'Previews_get',
    summary: 'Read a preview',
    access: 'preview:read',
    returns: PreviewDto,
  })
  async get(@Param('id') ref: string) {
    return presentPreview(await this.previews.get(ref));
  }

  @Route('POST /previews/:id/approve', {
    id: 'Previews_approve',
    summary: "Give one commit of a fork the preview's secrets and data",
    description: 'It also needs `secret:read` and `db:update`. The preview is made anew.',
    access: 'preview:update',
    returns: PreviewDto,
    waits: true,
  })
  async approve(@Param('id') ref: string, @Body() { commit }: ApprovePreviewDto) {
    return (await this.previews.approve(ref, commit)).answer(presentPreview);
  }

  @Route('POST /previews/:id/redeploy', {
    id: 'Previews_redeploy',
    summary: 'Deploy the same commit again',
    access: 'preview:update',
    returns: PreviewDto,
    waits: true,
  })
  async redeploy(@Param('id') ref: string) {
    return (await this.previews.redeploy(ref)).answer(presentPreview);
  }

  @Route('DELETE /previews/:id', {
    id: 'Previews_delete',
    isDestructive: true,
    summary: 'Delete a preview, with its stack and its images',
    description: 'The next event of an open pull request makes it again.',
    access: 'preview:delete',
    status: 204,
    waits: true,
  })
  async delete(@Param('id') ref: string) {
    return (await this.previews.delete(ref)).answerDeletion('preview');
  }
}
