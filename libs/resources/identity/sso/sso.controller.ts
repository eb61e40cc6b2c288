import { Body, Controller, Param, Query, Req, Res } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { CommandGroup, currentActor, Deferred, PageQuery, Route } from '#platform';
import { SessionDto } from '../users/user.dto.js';
import { OidcProvider } from './oidc-provider.js';
import { SsoAccounts } from './sso-accounts.js';
import {
  FinishSsoDto,
  presentLink,
  SsoAttemptDto,
  SsoCallbackQuery,
  SsoDto,
  SsoLinkDto,
  StartSsoDto,
} from './sso.dto.js';
import { SsoService } from './sso.service.js';
import { SsoStore } from './sso.store.js';

const originOf = ({ protocol, host }: FastifyRequest) => `${protocol}://${host}`;

@ApiTags('Auth')
@CommandGroup('sso', { about: 'Your accounts at the OpenID provider' })
@Controller()
export class SsoController {
  constructor(
    private readonly provider: OidcProvider,
    private readonly sso: SsoService,
    private readonly accounts: SsoAccounts,
    private readonly store: SsoStore,
  ) {}

  @Route('GET /auth/sso', {
    id: 'Sso_get',
    command: false,
    summary: 'Show whether there is single sign-on',
    access: 'open',
    returns: SsoDto,
  })
  get() {
    return { is_enabled: this.provider.isConfigured };
  }

  @Route('POST /auth/sso/start', {
    id: 'Sso_start',
    command: false,
    summary: 'Start a sign-in at the OpenID provider',
    access: 'open',
    returns: SsoAttemptDto,
  })
  start(@Req() request: FastifyRequest, @Body() { port }: StartSsoDto) {
    return new Deferred(() => this.sso.start(originOf(request), port));
  }

  @Route('GET /auth/sso/callback', {
    id: 'Sso_callback',
    command: false,
    summary: "Send a browser on with the provider's answer, to the client that started the sign-in",
    access: 'open',
    status: 303,
    isBare: true,
  })
  async callback(
    @Query() { state }: SsoCallbackQuery,
    @Req() request: FastifyRequest,
    @Res({ passthrough: true }) reply: FastifyReply,
  ) {
    const answer = new URLSearchParams(request.url.replace(/^[^?]*/, ''));
    reply.header('location', await this.sso.destinationOf(state, answer));
  }

  @Route('POST /auth/sso/finish', {
    id: 'Sso_finish',
    command: false,
    summary: "Get a new API key for the provider's answer",
    description: 'Each sign-in can be tried once.',
    access: 'open',
    returns: SessionDto,
  })
  finish(@Body() request: FinishSsoDto) {
    return this.sso.finish(request);
  }

  @Route('POST /auth/sso/links', {
    id: 'Sso_link',
    command: false,
    summary: 'Start a sign-in that links an account at the provider to yours',
    access: 'self',
    returns: SsoAttemptDto,
  })
  link(@Req() request: FastifyRequest, @Body() { port }: StartSsoDto) {
    const { userId } = currentActor();
    return new Deferred(() => this.sso.start(originOf(request), port, userId));
  }

  @Route('GET /auth/sso/links', {
    id: 'Sso_list',
    summary: 'List the accounts at the provider that sign in as you',
    access: 'self',
    returns: [SsoLinkDto],
  })
  async list(@Query() query: PageQuery) {
    return (await this.store.pageLinksOf(currentActor().userId, query)).map(presentLink);
  }

  @Route('DELETE /auth/sso/links/:id', {
    id: 'Sso_unlink',
    isDestructive: false,
    summary: 'Unlink an account at the provider',
    access: 'self',
    status: 204,
  })
  unlink(@Param('id') id: string) {
    return this.accounts.unlink(id);
  }
}
