import { buffer } from 'node:stream/consumers';
import { Injectable } from '@nestjs/common';
import { IsNull } from 'typeorm';
import { Builders } from '#drivers';
import { ApiError, Database, FOR_NO_KEY_UPDATE } from '#platform';
import type { Run } from '#reconcile';
import { Quotas } from '#resources/identity';
import {
  assertDocumentSize,
  digestReferenceOf,
  ImageBlobs,
  ImageStore,
  manifestOf,
  MAX_LAYERS,
  parseConfig,
} from '#resources/images';
import type { CheckedImage } from '#resources/images';
import { Build } from '../build.entity.js';

const refusal = (fault: string) => new ApiError('INVALID_INPUT', `The build's output ${fault}.`);

/** Moves the image from the container of a build that has succeeded to the image store. */
@Injectable()
export class BuildOutput {
  constructor(
    private readonly db: Database,
    private readonly builders: Builders,
    private readonly quotas: Quotas,
    private readonly images: ImageStore,
    private readonly blobs: ImageBlobs,
  ) {}

  /** The image is added together with the build's end, unless the build has been canceled meanwhile. */
  async store(run: Run, build: Build, containerId: string): Promise<void> {
    const checked = await this.upload(build, containerId);
    const end = { status: 'SUCCEEDED', reason: null } as const;
    await run.write(async () => {
      await this.quotas.lock();
      const builds = this.db.unscoped(Build);
      const where = { id: build.id, end: IsNull() };
      if (!(await builds.findOne({ where, lock: FOR_NO_KEY_UPDATE }))) return;
      const image = await this.images.add(build.name, checked, { bases: build.plan?.images });
      const { exposedPorts } = image;
      await builds.update(build.id, { end, image: digestReferenceOf(image), exposedPorts });
    });
    build.end = end;
  }

  /** The image may have only layers that the container has output, or was told to leave out. */
  private async upload({ tenantId, inputs }: Build, containerId: string): Promise<CheckedImage> {
    const allowed = await this.blobs.findOfTenant(tenantId, inputs?.knownLayers ?? []);
    const maxLayers = allowed.length + MAX_LAYERS;
    let config: Buffer | undefined;
    for await (const { kind, sizeBytes, body } of this.builders.readOutput(containerId)) {
      if (kind === 'config') {
        assertDocumentSize('config', sizeBytes);
        config = await buffer(body);
      } else if (allowed.push(await this.blobs.upload(tenantId, body)) > maxLayers) {
        throw refusal(`has over ${MAX_LAYERS} layers`);
      }
    }
    if (!config) throw refusal('has no config');
    const layers = parseConfig(config).diffIds.map((diffId) => {
      const layer = allowed.find((it) => it.diffId === diffId);
      if (!layer) throw refusal(`lacks the layer ${diffId}`);
      return layer;
    });
    return this.images.check(manifestOf(await this.blobs.upload(tenantId, [config]), layers));
  }
}
