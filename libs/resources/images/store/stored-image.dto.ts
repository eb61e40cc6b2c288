import { EXAMPLE_ID, EXAMPLE_TIME, Out, OwnedDto, PageQuery, presentOwned, Text } from '#platform';
import { digestReferenceOf } from './image-names.js';
import type { StoredImage } from './stored-image.entity.js';

const EXAMPLE_DIGEST = `sha256:${'5d41402a'.repeat(8)}`;
export const EXAMPLE_IMAGE = digestReferenceOf({
  tenantId: EXAMPLE_ID,
  name: 'shop',
  digest: EXAMPLE_DIGEST,
});

export class ImagesQuery extends PageQuery {
  @Text('Only the images of this name.', 'shop', { max: 100, optional: true }) name?: string;
}

export class ImageDto extends OwnedDto {
  @Out('The name that it was built or pushed under.', 'shop') name!: string;
  @Out('What a launch, a group, a step or `FROM` names it by.', EXAMPLE_IMAGE) image!: string;
  @Out('The digest of its manifest.', EXAMPLE_DIGEST) digest!: string;
  @Out('The tags that it was pushed with. An image with a tag does not expire.', ['v1'])
  tags!: string[];
  @Out('The size of its layers, including those that other images share.', 52_428_800)
  size_bytes!: number;
  @Out('The TCP ports that it exposes.', [3000]) exposed_ports!: number[];
  @Out('When it was last stored, launched or found in use.', EXAMPLE_TIME) used_at!: Date;
}

export const presentImage = (image: StoredImage): ImageDto =>
  presentOwned(image, {
    name: image.name,
    image: digestReferenceOf(image),
    digest: image.digest,
    tags: image.tags,
    size_bytes: image.sizeBytes,
    exposed_ports: image.exposedPorts,
    used_at: image.usedAt,
  });
