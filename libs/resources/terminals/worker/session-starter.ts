import { Injectable } from '@nestjs/common';
import {
  Gateway,
  ignoreNotRunning,
  packCommand,
  shellCommand,
  Terminals,
  unpackCommand,
} from '#drivers';
import type { ProcessSpec } from '#drivers';
import { currentContext, onHost, Shutdown, withContext } from '#platform';
import { RpcStreams, Serves } from '#reconcile';
import type { InputOf } from '#reconcile';
import { containerNotRunning } from '#resources/instances';
import { Addresses } from '#resources/vpcs';
import { START_SESSION } from '../session.dto.js';
import type { Program } from '../session.dto.js';
import { Session } from './session.js';

/** Starts the program of a session that the api has allowed. */
@Injectable()
export class SessionStarter {
  constructor(
    private readonly streams: RpcStreams,
    private readonly terminals: Terminals,
    private readonly gateway: Gateway,
    private readonly addresses: Addresses,
    private readonly shutdown: Shutdown,
  ) {}

  @Serves(START_SESSION)
  async start({ ticket, hostId, program }: InputOf<typeof START_SESSION>): Promise<void> {
    const client = await this.streams.join(ticket);
    try {
      const { containerId, ...spec } = await onHost(hostId, () => this.processOf(program));
      const process = await onHost(hostId, () => this.terminals.start(containerId, spec)).catch(
        ignoreNotRunning,
      );
      if (!process) throw containerNotRunning();
      // The session outlives this call, and so does not share its deadline.
      const context = { hostId, requestId: currentContext().requestId };
      void withContext(context, () =>
        new Session(client, process, spec.terminal).run(this.shutdown.signal),
      );
    } catch (error) {
      // The api learns of this from the call's answer, and does not read the stream.
      client.destroy();
      throw error;
    }
  }

  private async processOf(program: Program): Promise<ProcessSpec & { containerId: string }> {
    if (program.is === 'connection') {
      const { gateway } = await this.addresses.networkOf(program.target.vpcId);
      return this.gateway.connectionTo(gateway, program.target);
    }
    const { containerId } = program;
    if (program.is === 'pack') return { containerId, cmd: packCommand(program.path) };
    if (program.is === 'unpack')
      return { containerId, cmd: unpackCommand(program.path, program.name) };
    const { cmd = shellCommand(), tty, rows, columns, term } = program.start;
    return { containerId, cmd, terminal: tty ? { rows, columns, type: term } : undefined };
  }
}
