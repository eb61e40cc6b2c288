import { Inject, Injectable } from '@nestjs/common';
import { DiskMeter, HostImages, repositoryOf } from '#drivers';
import type { HostImage } from '#drivers';
import {
  BYTES_PER_MB,
  Database,
  databaseNow,
  log,
  MINUTE_MS,
  onHost,
  WORKER_SETTINGS,
} from '#platform';
import type { WorkerSettings } from '#platform';
import { done, gone, Reconciler } from '#reconcile';
import type { Outcome, Run } from '#reconcile';
import { KnownHosts } from '#resources/hosts';
import { IMAGE_CLEANUP, PulledImage } from '../pulled-image.entity.js';

/** A launch makes its container well within this time of needing the image. */
const UNUSED_FOR_MS = 10 * MINUTE_MS;
/** Registries limit requests, so one that has not served an image is asked again only this often. */
const ASK_AGAIN_MS = 60 * MINUTE_MS;
/** The survey of the disk requests this work. The recheck only notices that the host is gone. */
const RECHECK_MS = 24 * 60 * MINUTE_MS;

const isWithin = (ms: number, time: Date | null) =>
  time !== null && databaseNow().getTime() - time.getTime() < ms;

const isDue = ({ usedAt, unservedAt }: PulledImage) =>
  !isWithin(UNUSED_FOR_MS, usedAt) && !isWithin(ASK_AGAIN_MS, unservedAt);

/** An operator who has given the image a name of their own wants it kept. */
const hasOnlyNames = ({ tags, digests }: HostImage, names: string[]) =>
  tags.every((tag) => names.includes(tag)) &&
  digests.every((digest) => names.map(repositoryOf).includes(repositoryOf(digest)));

/**
 * Removes images until a host has enough free space, beginning with the one that was needed longest
 * ago. An image goes only if we pulled it, nothing uses it, and its registry still serves it.
 */
@Injectable()
export class ImageCleanupReconciler extends Reconciler {
  readonly kind = IMAGE_CLEANUP;

  constructor(
    @Inject(WORKER_SETTINGS) private readonly settings: WorkerSettings,
    private readonly db: Database,
    private readonly hosts: KnownHosts,
    private readonly meter: DiskMeter,
    private readonly store: HostImages,
  ) {
    super();
  }

  private get rows() {
    return this.db.unscoped(PulledImage);
  }

  async reconcile(run: Run): Promise<Outcome> {
    if (!(await this.hosts.find(run.id))) return gone();
    const rows = await this.rows.find({ where: { hostId: run.id }, order: { usedAt: 'ASC' } });
    await onHost(run.id, async () => {
      for (const imageId of new Set(rows.map((row) => row.imageId))) {
        const own = rows.filter((row) => row.imageId === imageId);
        const image = own.every(isDue) && (await this.findUnused(run, imageId, own));
        if (!image) continue;
        if (!(await this.isShortOfSpace(run))) return;
        if (await this.isServed(run, image, own)) await this.remove(run, imageId);
      }
    });
    return done(RECHECK_MS);
  }

  /** Also drops each record whose name no longer means the image that we pulled. */
  private async findUnused(run: Run, imageId: string, rows: PulledImage[]) {
    let image: HostImage | undefined;
    for (const { hostId, name } of rows) {
      image = await this.store.inspect(name);
      if (image?.id === imageId) continue;
      await run.write(() => this.rows.delete({ hostId, name, imageId }));
      return undefined;
    }
    const names = rows.map(({ name }) => name);
    if (!image || !hasOnlyNames(image, names)) return undefined;
    return (await this.store.isInUse(imageId)) ? undefined : image;
  }

  private async isShortOfSpace({ id }: Run): Promise<boolean> {
    const { freeBytes } = await this.meter.measure({ id, work: IMAGE_CLEANUP.name }, []);
    return freeBytes < this.settings.CLOUDYARD_IMAGE_CLEANUP_FREE_MB * BYTES_PER_MB;
  }

  /** Whether a pull of each of its names would bring this same image again. */
  private async isServed(run: Run, image: HostImage, rows: PulledImage[]): Promise<boolean> {
    for (const { hostId, name } of rows) {
      const digest = await this.store.digestInRegistry(name);
      if (digest && image.digests.includes(`${repositoryOf(name)}@${digest}`)) continue;
      await run.write(() => this.rows.update({ hostId, name }, { unservedAt: databaseNow() }));
      return false;
    }
    return true;
  }

  private async remove(run: Run, imageId: string): Promise<void> {
    // A launch may have come to need the image while its registry was being asked.
    const rows = await this.rows.findBy({ hostId: run.id, imageId });
    if (!rows.every(isDue)) return;
    for (const { hostId, name } of rows) {
      if (!(await this.store.remove(name))) return;
      await run.write(() => this.rows.delete({ hostId, name, imageId }));
      log.info({ image: name }, 'removed an unused image, since the disk is nearly full');
    }
  }
}
