import { Inject, Injectable } from '@nestjs/common';
import { BootPlugins, DockerError, Firewall } from '#drivers';
import { Database, MINUTE_MS, onHost, WORKER_SETTINGS } from '#platform';
import type { WorkerSettings } from '#platform';
import { done, gone, Reconciler } from '#reconcile';
import type { Outcome, Run } from '#reconcile';
import { BOOT_PLUGIN, Host } from '../host.entity.js';

const RECHECK_MS = 5 * MINUTE_MS;
const USUAL_SOCKET = '/var/run/docker.sock';

/** An engine that is reached over TCP is taken to listen on the usual socket too. */
function socketPathOf(url: string): string {
  const { protocol, pathname } = new URL(url);
  const hasPath = ['unix:', 'ssh:'].includes(protocol) && pathname.length > 1;
  return hasPath ? decodeURIComponent(pathname) : USUAL_SOCKET;
}

/** Keeps the plugin that restores a host's firewall and disks at boot in step with that firewall. */
@Injectable()
export class BootPluginReconciler extends Reconciler {
  readonly kind = BOOT_PLUGIN;

  constructor(
    @Inject(WORKER_SETTINGS) private readonly settings: WorkerSettings,
    private readonly db: Database,
    private readonly firewall: Firewall,
    private readonly plugins: BootPlugins,
  ) {
    super();
  }

  async reconcile(run: Run): Promise<Outcome> {
    const host = await this.db.unscoped(Host).findOneBy({ id: run.id });
    if (!host) return gone();
    // The host's first survey requests this work again.
    if (!host.lan || host.scheduling === 'removing') return done();
    const rules = this.firewall.rulesFor(host.lan, host.peers ?? undefined, host.tunnelPolicy);
    const socketPath = socketPathOf(host.url ?? this.settings.DOCKER_HOST);
    const bootPluginError = await onHost(host.id, () => this.install(run, rules, socketPath));
    if (bootPluginError !== host.bootPluginError) {
      await run.write(() => this.db.unscoped(Host).update(host.id, { bootPluginError }));
    }
    return done(RECHECK_MS);
  }

  /** Resolves to why the engine refused the plugin, or to null. */
  private async install({ id }: Run, rules: string, socketPath: string): Promise<string | null> {
    try {
      if (this.settings.CLOUDYARD_BOOT_PLUGIN === 'off') await this.plugins.removeAll();
      else
        await this.plugins.ensure(
          { hostId: id, rules, socketPath },
          { id, work: BOOT_PLUGIN.name },
        );
      return null;
    } catch (error) {
      if (error instanceof DockerError) return error.message;
      throw error;
    }
  }
}
