import { Injectable } from '@nestjs/common';
import { Database, FOR_NO_KEY_UPDATE, Hooks, log } from '#platform';
import { History } from '#resources/history';
import { Placements } from '#resources/hosts';
import { Dependencies } from '#resources/model';
import { SecretValues } from '#resources/secrets';
import { Addresses } from '#resources/vpcs';
import { Build, BUILD_ENDED } from '../build.entity.js';
import { RUNS_IN } from '../builds.service.js';
import { BuildCaches } from '../caches/worker/build-caches.js';
import { BuildLogs } from '../logs/build-logs.js';

@Injectable()
export class BuildFinisher {
  constructor(
    private readonly db: Database,
    private readonly hooks: Hooks,
    private readonly history: History,
    private readonly placements: Placements,
    private readonly addresses: Addresses,
    private readonly dependencies: Dependencies,
    private readonly secrets: SecretValues,
    private readonly caches: BuildCaches,
    private readonly logs: BuildLogs,
  ) {}

  /** Gives a build its final status, and releases all that it holds. Its container must be gone. */
  async finish(id: string): Promise<void> {
    const builds = this.db.unscoped(Build);
    const build = await builds.findOneOrFail({ where: { id }, lock: FOR_NO_KEY_UPDATE });
    if (!build.end) throw new Error('A build is finished only once its end is recorded');
    const { status, reason } = build.end;
    await builds.update(id, {
      status,
      statusReason: reason,
      finishedAt: new Date(),
      plan: null,
      inputs: null,
      address: null,
      sealedLogTail: null,
    });
    await this.addresses.release(id);
    await this.dependencies.remove(id, RUNS_IN);
    await this.secrets.release(id);
    await this.caches.release(build);
    await this.placements.release(id);
    await this.logs.append(build, [`${reason ?? `Built ${build.image}`}\n`]);
    const { name, image, commit } = build;
    await this.history.event(`build.${status.toLowerCase()}`, build, {
      name,
      image,
      commit,
      reason,
    });
    this.db.afterCommit(() => {
      this.hooks
        .call(BUILD_ENDED, build.tenantId)
        .catch((err: unknown) =>
          log.warn({ err, resource_id: id }, "a build's end was not handled"),
        );
    });
  }
}
