import { Controller, Param, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { CommandGroup, MessageDto, Route } from '#platform';
import { ImageStore } from './image-store.js';
import { ImageDto, ImagesQuery, presentImage } from './stored-image.dto.js';

const ON_NAMING = 'An image is found by its id, by `NAME:TAG` or by `NAME@DIGEST`.';

@ApiTags('Builds')
@CommandGroup('image', { about: 'Images that were built or pushed' })
@Controller()
export class ImagesController {
  constructor(private readonly images: ImageStore) {}

  @Route('GET /images', {
    id: 'Images_list',
    summary: 'List the stored images, newest first',
    access: 'image:read',
    returns: [ImageDto],
  })
  async list(@Query() query: ImagesQuery) {
    return (await this.images.list(query)).map(presentImage);
  }

  @Route('GET /images/:id', {
    id: 'Images_get',
    summary: 'Read a stored image',
    description: ON_NAMING,
    access: 'image:read',
    returns: ImageDto,
  })
  async get(@Param('id') ref: string) {
    return presentImage(await this.images.get(ref));
  }

  @Route('DELETE /images/:id', {
    id: 'Images_delete',
    summary: 'Delete a stored image, with all its tags',
    description: `An image that is in use gives a 409. ${ON_NAMING}`,
    access: 'image:delete',
    isDestructive: true,
    returns: MessageDto,
  })
  async delete(@Param('id') ref: string) {
    await this.images.delete(ref);
    return { message: 'The image is deleted.' };
  }
}
