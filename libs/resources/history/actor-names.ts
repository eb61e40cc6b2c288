import type { Hook } from '#platform';

export interface ActorName {
  id: string;
  name: string;
}

/** Names the users and service accounts with these ids, also those that have been deleted. */
export const ACTOR_NAMES: Hook<[ids: string[]], ActorName[]> = { name: 'actor names' };
