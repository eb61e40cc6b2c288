/** A member's server, or a set's proxy. */
export interface Hosted {
  id: string;
  hostId: string | null;
}

export function hostIdOf({ id, hostId }: Hosted): string {
  if (!hostId) throw new Error(`${id} is in the dedicated tier, and has no host`);
  return hostId;
}
