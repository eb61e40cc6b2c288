import { Body, Controller, Param, Query } from '@nestjs/common';
import type { Type } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { CommandGroup, MessageDto, PageQuery, Route } from '#platform';
import type { RouteFamily } from '../route-families.js';
import { AlertChannelDto, CreateAlertChannelDto, UpdateAlertChannelDto } from './channel.dto.js';
import { ChannelsService } from './channels.service.js';

const EXAMPLES = {
  Mail: { name: 'on-call', email: 'on-call@example.com' },
  Webhook: { name: 'chat', url: 'https://chat.example.com/hooks/4f1c' },
};

export function channelsControllerOf({
  path,
  id,
  noun,
  whose,
  read,
  write,
  scope,
}: RouteFamily): Type {
  @ApiTags('Alerts')
  @CommandGroup(`${noun}-channel`, { about: `Where ${whose} alerts are sent` })
  @Controller()
  class ChannelsController {
    constructor(private readonly channels: ChannelsService) {}

    @Route(`POST ${path}/channels`, {
      id: `${id}Channels_create`,
      summary: `Send ${whose} alerts to an email address, a webhook or a topic`,
      access: write,
      status: 201,
      returns: AlertChannelDto,
      examples: { of: CreateAlertChannelDto, bodies: EXAMPLES },
    })
    create(@Body() request: CreateAlertChannelDto) {
      return this.channels.create(scope(), request);
    }

    @Route(`GET ${path}/channels`, {
      id: `${id}Channels_list`,
      summary: `List the channels of ${whose} alerts`,
      access: read,
      returns: [AlertChannelDto],
    })
    list(@Query() query: PageQuery) {
      return this.channels.list(scope(), query);
    }

    @Route(`GET ${path}/channels/:id`, {
      id: `${id}Channels_get`,
      summary: 'Read a channel, with its last failure',
      access: read,
      returns: AlertChannelDto,
    })
    get(@Param('id') ref: string) {
      return this.channels.get(scope(), ref);
    }

    @Route(`PATCH ${path}/channels/:id`, {
      id: `${id}Channels_update`,
      summary: 'Turn a channel off or on',
      access: write,
      returns: AlertChannelDto,
    })
    update(@Param('id') ref: string, @Body() { enabled }: UpdateAlertChannelDto) {
      return this.channels.setEnabled(scope(), ref, enabled);
    }

    @Route(`DELETE ${path}/channels/:id`, {
      id: `${id}Channels_delete`,
      isDestructive: true,
      summary: 'Delete a channel, with the messages that it has not taken',
      access: write,
      status: 204,
    })
    delete(@Param('id') ref: string) {
      return this.channels.delete(scope(), ref);
    }

    @Route(`POST ${path}/channels/:id/test`, {
      id: `${id}Channels_test`,
      summary: 'Send a test message now',
      description: 'The answer is a 409 that says why, if the channel does not take it.',
      access: write,
      returns: MessageDto,
    })
    test(@Param('id') ref: string) {
      return this.channels.test(scope(), ref);
    }

    @Route(`POST ${path}/channels/:id/redrive`, {
      id: `${id}Channels_redrive`,
      summary: 'Try the messages that were given up again',
      access: write,
      returns: MessageDto,
    })
    redrive(@Param('id') ref: string) {
      return this.channels.redrive(scope(), ref);
    }
  }
  return ChannelsController;
}
