// Workers' clocks can differ by seconds. A time that one of them stores for another to compare is
// therefore read from the control database's clock, which each follows through its heartbeat.

/** From `performance.now()`, which nobody sets, to the database's time. */
let offsetMs: number | undefined;

/** The database read `databaseMs` at some instant between `askedAtMs` and now. */
export function observeDatabaseClock(databaseMs: number, askedAtMs: number): void {
  const [least, most] = [databaseMs - performance.now(), databaseMs - askedAtMs];
  offsetMs = Math.min(Math.max(offsetMs ?? least, least), most);
}

/** Only on a worker. */
export function databaseNow(): Date {
  if (offsetMs === undefined) throw new Error("The database's clock has not been read");
  return new Date(performance.now() + offsetMs);
}
