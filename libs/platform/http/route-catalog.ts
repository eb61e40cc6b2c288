// Checks the declarations of all routes against one another, and names their commands.
import { SetMetadata } from '@nestjs/common';
import type { Type } from '@nestjs/common';
import { MetadataScanner } from '@nestjs/core';
import { kebab } from '#text';
import { BootError } from '../config/settings.js';
import { declarationOf } from './route.js';
import type { RouteDeclaration } from './route.js';

const COMMAND_GROUP = Symbol('command group');

interface GroupHelp {
  /** The group's line in `cloudyard --help`. */
  about: string;
  /** Other names for the group. The command adds the plural itself. */
  aliases?: string[];
}

export interface CommandGroupSpec extends GroupHelp {
  name: string;
}

export interface RouteCatalog {
  /** Each command, such as `vpc create`, by the id of its route. */
  commands: Map<string, string>;
  groups: CommandGroupSpec[];
}

interface GroupDeclaration {
  name: string;
  help?: GroupHelp;
}

interface CatalogedRoute extends RouteDeclaration {
  command?: string;
}

/**
 * Puts the commands of a controller's routes under `cloudyard <name>`. Of the controllers that share
 * a group, exactly one gives its `help`.
 */
export const CommandGroup = (name: string, help?: GroupHelp): ClassDecorator =>
  SetMetadata(COMMAND_GROUP, { name, help } satisfies GroupDeclaration);

const groupOf = (controller: Type) =>
  Reflect.getMetadata(COMMAND_GROUP, controller) as GroupDeclaration | undefined;

/** Throws a `BootError` if two declarations clash, or if one refers to what does not exist. */
export function catalogRoutes(controllers: Type[]): RouteCatalog {
  const routes = controllers.flatMap(routesOf);
  const groups = controllers.flatMap((controller) => {
    const group = groupOf(controller);
    return group?.help ? [{ name: group.name, ...group.help }] : [];
  });
  const commands = routes.flatMap(({ spec, command }) =>
    command ? [[spec.id, command] as const] : [],
  );

  assertUnique(
    'route id',
    routes.map(({ spec }) => spec.id),
  );
  assertUnique(
    'command',
    commands.map(([, command]) => command),
  );
  assertUnique(
    'command group',
    groups.flatMap(({ name, aliases = [] }) => [name, ...aliases]),
  );
  for (const route of routes) {
    if (route.spec.replacedBy) assertReplaced(route, routes);
    else assertHasHelp(route, groups);
  }
  return { commands: new Map(commands), groups };
}

function routesOf(controller: Type): CatalogedRoute[] {
  const prototype = controller.prototype as object;
  return new MetadataScanner().getAllMethodNames(prototype).flatMap((method) => {
    const route = declarationOf(Reflect.get(prototype, method) as object);
    return route ? [{ ...route, command: commandOf(route, controller) }] : [];
  });
}

function commandOf({ line, spec }: RouteDeclaration, controller: Type): string | undefined {
  if (spec.command === false) return undefined;
  if (spec.command) return spec.command;
  const group = groupOf(controller);
  if (!group) {
    throw new BootError(`${line} needs a command, or ${controller.name} needs @CommandGroup.`);
  }
  return `${group.name} ${kebab(spec.id.slice(spec.id.indexOf('_') + 1))}`;
}

function assertUnique(what: string, names: string[]): void {
  const repeated = names.find((name, at) => names.indexOf(name) !== at);
  if (repeated) throw new BootError(`The ${what} "${repeated}" is declared twice.`);
}

function assertReplaced({ line, spec }: CatalogedRoute, routes: CatalogedRoute[]): void {
  if (routes.some((other) => other.line === spec.replacedBy && !other.spec.replacedBy)) return;
  throw new BootError(`The route that replaces ${line} does not exist, or is deprecated too.`);
}

function assertHasHelp({ command }: CatalogedRoute, groups: CommandGroupSpec[]): void {
  if (!command || groups.some(({ name }) => command.startsWith(`${name} `))) return;
  throw new BootError(`No @CommandGroup gives the help for the group of "${command}".`);
}
