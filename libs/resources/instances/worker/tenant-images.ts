import { Injectable } from '@nestjs/common';
import { Images, repositoryOf, SYSTEM_IMAGE_PREFIX, tagOf } from '#drivers';
import type { RegistryLogin } from '#drivers';
import { currentContext, Database, MINUTE_MS, repeat, SECOND_MS, untilAnyAborts } from '#platform';
import type { Run } from '#reconcile';
import { ImageGrant } from '../image-grant.entity.js';
import { CannotLaunch, ImageSupply } from '../image-supply.js';
import type { ImageNeed } from '../image-supply.js';

const PULL_MINUTES = 30;
const PULL_RETRIES = 3;
const PASSING_TROUBLE = /dial tcp|timeout|connection reset|EOF|toomanyrequests|\b(429|50[0234]) /;
const UNWANTED = 'it is no longer wanted';

/**
 * Tenants share a host's images, but what was pulled with credentials is private: another tenant
 * runs it only after the registry has let them pull it too.
 */
@Injectable()
export class TenantImages extends ImageSupply {
  constructor(
    private readonly db: Database,
    private readonly images: Images,
  ) {
    super();
  }

  private get grants() {
    return this.db.unscoped(ImageGrant);
  }

  async provide(run: Run, need: ImageNeed): Promise<boolean> {
    const { id, image, hostId, tenantId } = need;
    const repository = repositoryOf(image);
    const tag = tagOf(image);
    // In this order: a grant is written before the pull that brings its image.
    const isPresent = await this.images.has(image);
    const grants = await this.grants.findBy({ hostId, repository });
    const isPrivate = grants.some((grant) => tag === null || grant.tag === tag);
    const isGranted = grants.some((grant) => grant.tenantId === tenantId && grant.isProven);
    if (isPresent && (!isPrivate || isGranted)) return true;
    if (repository.startsWith(SYSTEM_IMAGE_PREFIX)) {
      throw new CannotLaunch(`The host has no system image ${image}, and those are never pulled.`);
    }

    const grant = { instanceId: id, hostId, tenantId, repository, tag };
    const login = await need.login();
    await run.write(async () => {
      await need.announce(`Pulling ${image}.`);
      if (login && !isPresent) await this.grants.save({ ...grant, isProven: false });
    });

    const failure = await this.pull(need, login);
    if (failure === undefined) {
      if (login ?? isPrivate) await run.write(() => this.grants.save({ ...grant, isProven: true }));
      return true;
    }
    // An earlier run's pull may have brought the image, which must then stay private.
    if (login && !(await this.images.has(image))) {
      await run.write(() => this.grants.delete({ instanceId: id, hostId }));
    }
    if (failure === UNWANTED) return false;
    const message = `The image ${image} could not be pulled: ${failure}`;
    const mayPass = PASSING_TROUBLE.test(failure) && run.failures < PULL_RETRIES;
    throw mayPass ? new Error(message) : new CannotLaunch(message);
  }

  /** Resolves to why it failed. It watches the row, so that a slow pull does not hold up a delete. */
  private async pull(need: ImageNeed, login?: RegistryLogin): Promise<string | undefined> {
    const cutShort = new AbortController();
    const endsAtMs = performance.now() + PULL_MINUTES * MINUTE_MS;
    void repeat('pull watch', { everyMs: SECOND_MS, signal: cutShort.signal }, async () => {
      if (performance.now() > endsAtMs) cutShort.abort(`it took over ${PULL_MINUTES} minutes`);
      if (await need.isUnwanted()) cutShort.abort(UNWANTED);
    });
    try {
      return await untilAnyAborts([cutShort.signal, currentContext().signal], (signal) =>
        this.images.pull(need.image, login, signal),
      );
    } catch (error) {
      if (cutShort.signal.aborted) return String(cutShort.signal.reason);
      throw error;
    } finally {
      cutShort.abort();
    }
  }
}
