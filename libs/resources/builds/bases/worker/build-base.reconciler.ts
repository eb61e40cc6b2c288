import { posix } from 'node:path';
import { json } from 'node:stream/consumers';
import { Injectable } from '@nestjs/common';
import { LessThan } from 'typeorm';
import {
  Archives,
  baseNameOf,
  BUILDER_IMAGE,
  Builders,
  Containers,
  DockerVolumes,
  Engine,
  HostImages,
  Images,
  nameOf,
} from '#drivers';
import { Database, databaseNow, DAY_MS, onHost } from '#platform';
import { done, gone, Reconciler } from '#reconcile';
import type { Outcome, Run, Setback } from '#reconcile';
import { ImageBlobs, loadArchiveOf } from '#resources/images';
import { BUILD_BASE, BuildBase } from '../build-base.entity.js';
import { volumeOfBase } from './build-bases.js';

/** This is longer than a build may take, so no build loses its base. */
const KEPT_MS = 7 * DAY_MS;
/** The configs and layers in what `docker save` writes, in its old form and in its new one. */
const SAVED_BLOB = /\/layer\.tar$|^[\da-f]{64}\.json$|^blobs\//;

/** Copies a host's image to the image store, and unpacks it from there. */
@Injectable()
export class BuildBaseReconciler extends Reconciler {
  readonly kind = BUILD_BASE;

  constructor(
    private readonly db: Database,
    private readonly engine: Engine,
    private readonly images: Images,
    private readonly hostImages: HostImages,
    private readonly archives: Archives,
    private readonly containers: Containers,
    private readonly volumes: DockerVolumes,
    private readonly builders: Builders,
    private readonly blobs: ImageBlobs,
  ) {
    super();
  }

  private get bases() {
    return this.db.unscoped(BuildBase);
  }

  async reconcile(run: Run): Promise<Outcome> {
    const expired = { id: run.id, usedAt: LessThan(new Date(databaseNow().getTime() - KEPT_MS)) };
    if (await this.bases.existsBy(expired)) {
      await run.write(() => this.bases.update(expired, { usedAt: null }));
    }
    const base = await this.bases.findOneBy({ id: run.id });
    if (!base) return gone();
    if (base.usedAt && base.isUnpacked) return done(DAY_MS);
    return onHost(base.hostId, async () => {
      const isWanted =
        base.usedAt &&
        !(await this.engine.isLost()) &&
        (await this.hostImages.inspect(base.imageId));
      return isWanted ? this.unpack(run, base) : this.remove(base);
    });
  }

  override async explain(id: string, { reason }: Setback): Promise<void> {
    await this.bases.update(id, { statusReason: reason });
  }

  private async unpack(run: Run, base: BuildBase): Promise<Outcome> {
    await this.images.assertPresent(BUILDER_IMAGE);
    const blobDigests = base.blobDigests ?? (await this.store(base));
    if (!base.blobDigests) await run.write(() => this.bases.update(base.id, { blobDigests }));

    const volume = volumeOfBase(base);
    const blobs = await this.blobs.getAll(blobDigests);
    await this.volumes.ensure(volume);
    await this.builders.unpackBase(volume, loadArchiveOf(this.blobs, baseNameOf(volume), blobs));
    await run.write(() => this.bases.update(base.id, { isUnpacked: true, statusReason: null }));
    return done(DAY_MS);
  }

  /** Resolves to the digests of the image's config and layers. */
  private async store({ id, imageId }: BuildBase): Promise<string[]> {
    const digests = new Map<string, string>();
    const links = new Map<string, string>();
    let manifest: { Config: string; Layers: string[] | null } | undefined;
    for await (const { header, body } of this.archives.saveImage(imageId)) {
      const { name, type, linkname } = header;
      if (name === 'manifest.json') [manifest] = (await json(body)) as (typeof manifest)[];
      // A layer that the image has twice is saved once, and then linked to.
      else if (linkname) links.set(name, posix.join(posix.dirname(name), linkname));
      else if (type === 'file' && SAVED_BLOB.test(name)) {
        digests.set(name, (await this.blobs.keep(id, body)).digest);
      }
    }
    if (!manifest) throw new Error('The engine saved the image without a manifest');
    return [manifest.Config, ...(manifest.Layers ?? [])].map((name) => {
      const digest = digests.get(links.get(name) ?? name);
      if (!digest) throw new Error(`The engine saved the image without its ${name}`);
      return digest;
    });
  }

  private async remove(base: BuildBase): Promise<Outcome> {
    await this.containers.removeAllOf(base.id);
    await this.volumes.remove(nameOf(volumeOfBase(base)));
    return gone(async () => {
      await this.blobs.release(base.id);
      await this.bases.delete(base.id);
    });
  }
}
