import type { Client, Schemas } from '#client';
import { suggestion } from '#text';
import { EXIT, Failure } from '../failure.js';

/** The member with this name, or else one that is ready, or else any that is not leaving. */
export async function memberOf(
  client: Client,
  id: string,
  name?: string,
): Promise<Schemas['GroupMemberDto']> {
  const members = await client.all('GET /autoscaling/groups/{id}/members', { path: { id } });
  if (name !== undefined) {
    const named = members.find((it) => it.name === name.trim().toLowerCase());
    if (named) return named;
    const advice = suggestion(
      name,
      members.map((it) => it.name),
    );
    throw new Failure(`The group "${id}" has no member "${name}".${advice}`, EXIT.notFound);
  }
  const member =
    members.find(({ state }) => state === 'ready') ??
    members.find(({ state }) => state !== 'leaving');
  if (member) return member;
  const advice = `For one command, use: cloudyard group run ${id} -- COMMAND`;
  throw new Failure(`The group "${id}" has no member just now. ${advice}`, EXIT.conflict);
}
