import { Controller } from '@nestjs/common';
import { DiscoveryModule, NestFactory } from '@nestjs/core';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import { Command } from 'commander';
import { addOperationCommands } from '#dist/apps/cli/src/remote/operations.command.js';
import { operationAt } from '#dist/apps/cli/src/remote/operations.js';
import { serveOpenApi } from '#dist/apps/server/src/openapi.js';
import { CommandGroup, Route } from '#platform';

const ZONE = ['zone', { about: 'DNS zones' }];

/** The handlers' names are arbitrary, since nothing may depend on them. */
function controllerOf(group, routes) {
  class Routes {}
  for (const [at, [line, spec]] of Object.entries(routes).entries()) {
    const handler = { value: () => undefined };
    Object.defineProperty(Routes.prototype, `handler${at}`, handler);
    Route(line, { summary: line, access: 'self', ...spec })(
      Routes.prototype,
      `handler${at}`,
      handler,
    );
  }
  Controller()(Routes);
  if (group) CommandGroup(...group)(Routes);
  return Routes;
}

async function documentOf(...controllers) {
  const root = { module: class {}, imports: [DiscoveryModule], controllers };
  const app = await NestFactory.create(root, new FastifyAdapter(), { logger: false });
  try {
    serveOpenApi(app);
    await app.init();
    return (await app.inject({ url: '/openapi.json' })).json();
  } finally {
    await app.close();
  }
}

test("a new resource's ids, commands, confirmations and help reach the OpenAPI document", async () => {
  const document = await documentOf(
    controllerOf(ZONE, {
      'GET /zones/:id': { id: 'Zones_listRecords' },
      'DELETE /zones/:id': { id: 'Zones_delete', isDestructive: true },
      'POST /zones/hook': { id: 'Zones_hook', command: false },
      'GET /domains/:id': {
        id: 'Domains_get',
        command: 'domain get',
        replacedBy: 'GET /zones/:id',
      },
    }),
  );
  const operations = Object.values(document.paths).flatMap(Object.values);
  expect(
    operations.map((it) => [it.operationId, it['x-command'], it['x-destructive'], it.deprecated]),
  ).toEqual([
    ['Zones_listRecords', 'zone list-records', undefined, undefined],
    ['Zones_delete', 'zone delete', true, undefined],
    ['Zones_hook', undefined, undefined, undefined],
    ['Domains_get', 'domain get', undefined, true],
  ]);
  expect(operations.at(-1).description).toContain('Use `GET /zones/{id}` instead.');
  expect(document['x-command-groups']).toEqual([{ name: 'zone', about: 'DNS zones' }]);
});

test('declarations that clash, or that refer to nothing, refuse the boot', async () => {
  const refusals = [
    [ZONE, { id: 'Zones_list', command: 'zone other' }, 'route id "Zones_list" is declared twice'],
    [['zone'], { id: 'Others_list' }, 'command "zone list" is declared twice'],
    [ZONE, { id: 'Others_get' }, 'command group "zone" is declared twice'],
    [['record'], { id: 'Records_get' }, 'help for the group of "record get"'],
    [undefined, { id: 'Records_get' }, 'needs @CommandGroup'],
    [['zone'], { id: 'Others_get', replacedBy: 'GET /nowhere' }, 'does not exist'],
  ];
  for (const [group, spec, message] of refusals) {
    const zones = controllerOf(ZONE, { 'GET /zones': { id: 'Zones_list' } });
    const others = controllerOf(group, { 'GET /others': spec });
    await expect(documentOf(zones, others)).rejects.toThrow(message);
  }
});

test('a deprecated command can still be run, but help omits it', () => {
  const list = operationAt('GET /vpcs');
  const deprecated = (noun, verb) => ({ ...list, isDeprecated: true, command: { noun, verb } });
  const program = new Command('cloudyard');
  addOperationCommands(program, [list, deprecated('vpc', 'enumerate'), deprecated('net', 'list')]);

  const find = (parent, name) => parent.commands.find((it) => it.name() === name);
  const visibleIn = (parent) =>
    parent
      .createHelp()
      .visibleCommands(parent)
      .map((it) => it.name());
  expect(visibleIn(find(program, 'vpc'))).toEqual(['list', 'help']);
  expect(visibleIn(program)).not.toContain('net');
  expect(find(find(program, 'vpc'), 'enumerate').summary()).toBe(list.summary);
  expect(find(find(program, 'net'), 'list').summary()).toBe(list.summary);
});
