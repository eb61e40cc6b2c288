// Workers' clocks can differ by seconds. A time that one worker stores for another to compare is
// therefore read from the control database's clock, which each worker samples as it renews its
// leases.

/** Added to the monotonic `performance.now()`, this gives the database's time. */
let offsetMs: number | undefined;

/** The database read `databaseMs` at some instant between `askedAtMs` and now. */
export function observeDatabaseClock(databaseMs: number, askedAtMs: number): void {
  const [least, most] = [databaseMs - performance.now(), databaseMs - askedAtMs];
  offsetMs = Math.min(Math.max(offsetMs ?? least, least), most);
}

/** The time by the database's clock. Only a worker may call this. */
export function databaseNow(): Date {
  if (offsetMs === undefined) throw new Error("The database's clock has not been read");
  return new Date(performance.now() + offsetMs);
}
