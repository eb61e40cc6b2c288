import { Injectable } from '@nestjs/common';
import { Images, SYSTEM_IMAGE_PREFIX, SystemImageBuilder } from '#drivers';
import { Database, log, onHost, Outage } from '#platform';
import { failing, gone, Reconciler } from '#reconcile';
import type { Outcome, Run, Setback } from '#reconcile';
import { KnownHosts } from '#resources/hosts';
import { IMAGE_BUILD, ImagePull } from '../image-pull.entity.js';
import { ImageWaiters } from './image-waiters.js';

/**
 * Gives a host a system image that it lacks, and wakes all that wait for it. A build that fails is
 * tried again for as long as anything waits, since what it lacks is the operator's to supply.
 */
@Injectable()
export class ImageBuildReconciler extends Reconciler {
  readonly kind = IMAGE_BUILD;

  constructor(
    private readonly db: Database,
    private readonly hosts: KnownHosts,
    private readonly images: Images,
    private readonly builder: SystemImageBuilder,
    private readonly waiters: ImageWaiters,
  ) {
    super();
  }

  async reconcile(run: Run): Promise<Outcome> {
    const build = await this.db.unscoped(ImagePull).findOneBy({ id: run.id });
    if (!build) return gone();
    const isWanted = (await this.waiters.isWanted(build)) && (await this.hosts.find(build.hostId));
    const failure = isWanted && (await onHost(build.hostId, () => this.provide(build)));
    return failure ? failing(failure) : gone(() => this.waiters.end(build));
  }

  override async explain(id: string, { reason }: Setback): Promise<void> {
    const build = await this.db.unscoped(ImagePull).findOneBy({ id });
    if (build) await this.waiters.setReason(build, reason);
  }

  /** Resolves to why the host still lacks the image, if it does. */
  private async provide({ hostId, image }: ImagePull): Promise<string | undefined> {
    if (await this.images.has(image)) return undefined;
    const sourceId = await this.findSource(hostId, image);
    if (sourceId) {
      await this.images.copyFrom(sourceId, `${image}:latest`);
      return undefined;
    }
    const name = image.slice(SYSTEM_IMAGE_PREFIX.length);
    log.info({ image }, 'building a system image');
    const failure = await this.builder.build(name);
    // The remedy comes first, since a long reason is cut short.
    return (
      failure &&
      `The image ${image} could not be built, and will be tried again. An operator can also run ` +
        `"cloudyard images build ${name}", or bring it with "cloudyard images load". ${failure}`
    );
  }

  /** Another host that has the image. A copy is quicker than a build, and needs no package mirror. */
  private async findSource(hostId: string, image: string): Promise<string | undefined> {
    const architecture = await this.images.architecture();
    const hasImage = async () =>
      (await this.images.has(image)) && (await this.images.architecture()) === architecture;
    for (const { id } of this.hosts.available.filter((host) => host.id !== hostId)) {
      try {
        if (await onHost(id, hasImage)) return id;
      } catch (err) {
        if (!(err instanceof Outage)) throw err;
        log.debug({ err, image }, 'a host that may have a system image is not answering');
      }
    }
    return undefined;
  }
}
