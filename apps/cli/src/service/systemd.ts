import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { run } from '../local/programs.js';

/** The systemd of this machine, or the files of a system that is mounted at another root. */
export class Systemd {
  readonly root: string;
  /** Units can be started and stopped only on this machine. */
  readonly isLive: boolean;

  constructor(root = '/') {
    this.root = resolve(root);
    this.isLive = this.root === '/';
  }

  /** Where this process finds a path of that system. */
  pathOf(path: string): string {
    return join(this.root, path);
  }

  hasBooted(): boolean {
    return existsSync(this.pathOf('/run/systemd/system'));
  }

  readUnit(unit: string): string | undefined {
    const file = this.fileOf(unit);
    return existsSync(file) ? readFileSync(file, 'utf8') : undefined;
  }

  writeUnit(unit: string, text: string): void {
    const file = this.fileOf(unit);
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(`${file}.partial`, text, { mode: 0o644, flush: true });
    renameSync(`${file}.partial`, file);
  }

  /** Stops, disables and deletes a unit. */
  async removeUnit(unit: string): Promise<void> {
    if (this.readUnit(unit) === undefined) return;
    if (this.isLive) await this.systemctl('stop', unit);
    try {
      await this.systemctl('disable', unit);
    } finally {
      rmSync(this.fileOf(unit));
    }
  }

  async reload(): Promise<void> {
    if (this.isLive) await this.systemctl('daemon-reload');
  }

  /** A unit that has exited is not running while it waits to be restarted. */
  async isRunning(unit: string): Promise<boolean> {
    const state = await this.systemctl('show', '--property=SubState', '--value', unit);
    return state.trim() === 'running';
  }

  systemctl(...args: string[]): Promise<string> {
    return run(['systemctl', ...(this.root === '/' ? [] : [`--root=${this.root}`]), ...args]);
  }

  private fileOf(unit: string): string {
    return this.pathOf(`/etc/systemd/system/${unit}`);
  }
}
