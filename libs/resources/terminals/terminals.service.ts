import { Injectable } from '@nestjs/common';
import { Database, invalidField, Upgraded, validateInput } from '#platform';
import { History } from '#resources/history';
import { holdsSecrets, InstanceConsoleService, programOf } from '#resources/instances';
import type { Instance } from '#resources/instances';
import { SessionRelay } from './session-relay.js';
import { StartCopyDto, StartTerminalDto } from './session.dto.js';
import type { Program } from './session.dto.js';

const needsOf = (instance: Instance) => (holdsSecrets(instance) ? ['secret:read'] : []);

function copyProgramOf(containerId: string, { direction, path, name }: StartCopyDto): Program {
  if (direction === 'download') return { is: 'pack', containerId, path };
  if (name === undefined) throw invalidField('name', 'is required for an upload');
  return { is: 'unpack', containerId, path, name };
}

/** Commands and copies in an instance. Each is audited before it starts. */
@Injectable()
export class TerminalsService {
  constructor(
    private readonly instances: InstanceConsoleService,
    private readonly relay: SessionRelay,
    private readonly history: History,
    private readonly db: Database,
  ) {}

  async terminal(ref: string): Promise<Upgraded> {
    const instance = await this.instances.getForCommands(ref);
    return new Upgraded(async (socket, signal) => {
      const start = validateInput(StartTerminalDto, await this.relay.readStart(socket, signal));
      const program = start.cmd ? programOf(start.cmd) : 'a shell';
      await this.audit('instance.exec', instance, { program, tty: start.tty });
      const containerId = String(instance.containerId);
      await this.relay.run(socket, signal, instance.hostId, { is: 'command', containerId, start });
    }, needsOf(instance));
  }

  async copy(ref: string): Promise<Upgraded> {
    const instance = await this.instances.getForCommands(ref);
    return new Upgraded(async (socket, signal) => {
      const start = validateInput(StartCopyDto, await this.relay.readStart(socket, signal));
      const program = copyProgramOf(String(instance.containerId), start);
      await this.audit('instance.copy', instance, { direction: start.direction, path: start.path });
      await this.relay.run(socket, signal, instance.hostId, program);
    }, needsOf(instance));
  }

  private audit(action: `instance.${string}`, instance: Instance, details: object): Promise<void> {
    return this.db.transaction(() =>
      this.history.record(action, instance, { name: instance.name, ...details }),
    );
  }
}
