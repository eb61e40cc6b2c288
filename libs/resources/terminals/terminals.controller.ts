import { Controller, Param, Query, Req } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { FastifyRequest } from 'fastify';
import { isFromVpc, Route } from '#platform';
import { PortForwardsService } from './port-forwards.service.js';
import { InstancePortQuery } from './session.dto.js';
import { TerminalsService } from './terminals.service.js';

const PROTOCOL = 'It is a WebSocket, whose messages are described in docs/guides/terminals.md.';
const SECRETS = 'An instance that holds secrets also needs `secret:read`.';

const FORWARDING = {
  command: false,
  description: `The port need not be published. ${PROTOCOL}`,
  access: 'port:forward',
  returns: 'websocket',
} as const;

/** A request from inside a VPC arrives from the relay's address. */
const clientAddressOf = (request: FastifyRequest) => (isFromVpc(request) ? undefined : request.ip);

@ApiTags('Terminals')
@Controller()
export class TerminalsController {
  constructor(
    private readonly terminals: TerminalsService,
    private readonly forwards: PortForwardsService,
  ) {}

  @Route('GET /instances/:id/terminal', {
    id: 'Terminals_open',
    command: false,
    summary: 'Run a command in an instance, with input or a terminal',
    description: `${PROTOCOL} ${SECRETS}`,
    access: 'instance:update',
    returns: 'websocket',
  })
  terminal(@Param('id') ref: string) {
    return this.terminals.terminal(ref);
  }

  @Route('GET /instances/:id/files', {
    id: 'Terminals_copy',
    command: false,
    summary: 'Copy files into an instance or out of it, as a tar archive',
    description: `${PROTOCOL} ${SECRETS}`,
    access: 'instance:update',
    returns: 'websocket',
  })
  copy(@Param('id') ref: string) {
    return this.terminals.copy(ref);
  }

  @Route('GET /instances/:id/port-forward', {
    id: 'PortForwards_instance',
    summary: 'Open a TCP connection to a port of an instance',
    ...FORWARDING,
  })
  instance(
    @Param('id') ref: string,
    @Query() { port }: InstancePortQuery,
    @Req() request: FastifyRequest,
  ) {
    return this.forwards.toInstance(ref, port, clientAddressOf(request));
  }

  @Route('GET /databases/:id/port-forward', {
    id: 'PortForwards_database',
    summary: 'Open a TCP connection to a dedicated database',
    ...FORWARDING,
  })
  database(@Param('id') ref: string, @Req() request: FastifyRequest) {
    return this.forwards.toDatastore('database', ref, clientAddressOf(request));
  }

  @Route('GET /caches/:id/port-forward', {
    id: 'PortForwards_cache',
    summary: 'Open a TCP connection to a dedicated cache',
    ...FORWARDING,
  })
  cache(@Param('id') ref: string, @Req() request: FastifyRequest) {
    return this.forwards.toDatastore('cache', ref, clientAddressOf(request));
  }

  @Route('GET /lb/:id/port-forward', {
    id: 'PortForwards_balancer',
    summary: 'Open a TCP connection to a load balancer',
    ...FORWARDING,
  })
  balancer(@Param('id') ref: string) {
    return this.forwards.toBalancer(ref);
  }
}
