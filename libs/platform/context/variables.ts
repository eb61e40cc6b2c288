// Who sees the values of plain environment variables.
import { currentContext } from './context.js';
import { permits } from './permission.js';

export const HIDDEN_VALUE = '(hidden)';

/** Whoever may create or change a kind of resource can read its variables in other ways too. */
const SHOWN_WITH = {
  instance: ['instance:launch', 'instance:update'],
  group: ['asg:create', 'asg:update'],
  function: ['function:create', 'function:update'],
  pipeline: ['pipeline:create', 'pipeline:update'],
  build: ['build:run'],
};
export type KindWithVariables = keyof typeof SHOWN_WITH;

/** @param id the resource, on which alone a service account may have the permission. */
export function maySeeVariables(kind: KindWithVariables, id?: string): boolean {
  const { actor } = currentContext();
  if (!actor?.hidesVariables || permits(actor.permissions, 'secret:read')) return true;
  return SHOWN_WITH[kind].some(
    (needed) =>
      permits(actor.permissions, needed) ||
      actor.limitedGrants?.some((it) => it.permission === needed && id && it.id === id),
  );
}

/** For a list of `NAME=value`. */
export const withoutValues = (variables: string[]): string[] =>
  variables.map((variable) => variable.replace(/=.*/s, `=${HIDDEN_VALUE}`));

export const withHiddenValues = (variables: Record<string, string>): Record<string, string> =>
  Object.fromEntries(Object.keys(variables).map((name) => [name, HIDDEN_VALUE]));
