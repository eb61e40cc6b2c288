import { Injectable } from '@nestjs/common';
import { DockerError, Exec } from '#drivers';
import { SECOND_MS } from '#platform';
import { sanitizeReason } from '#reconcile';

const TIMEOUT_SECONDS = 10;

/** Readiness checks that run a command. Each is an exec, and so costs far more than a probe. */
@Injectable()
export class CommandChecks {
  constructor(private readonly exec: Exec) {}

  /** Resolves to why the check failed, if it did. Its output is left out, since it may hold a secret. */
  async run(containerId: string, cmd: string[]): Promise<string | undefined> {
    try {
      const { exitCode } = await this.exec.runAtMost(containerId, cmd, TIMEOUT_SECONDS * SECOND_MS);
      if (exitCode === undefined) return `its command took over ${TIMEOUT_SECONDS} s`;
      return exitCode === 0 ? undefined : `its command exited with ${exitCode}`;
    } catch (error) {
      if (!(error instanceof DockerError)) throw error;
      return `its command could not run: ${sanitizeReason(error.message)}`;
    }
  }
}
