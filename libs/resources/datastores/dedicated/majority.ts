// The arithmetic of a set whose members elect their primary. Each member has one vote.

export const majorityOf = (members: number): number => Math.floor(members / 2) + 1;

/**
 * Whether the survivors may become a set of their own, and lose no write that a majority had. Every
 * majority of the new set must then share a member with every majority of the old one.
 */
export const canGoOnAlone = (survivors: number, members: number): boolean =>
  survivors > 0 && majorityOf(survivors) + majorityOf(members) > members;
