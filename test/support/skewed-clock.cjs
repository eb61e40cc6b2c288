// Loaded with `--require`, it sets a process's clock back by a minute.
const SKEW_MS = -60_000;
const { now } = Date;

globalThis.Date = new Proxy(Date, {
  construct: (RealDate, args) => new RealDate(...(args.length > 0 ? args : [now() + SKEW_MS])),
  get: (RealDate, name) => (name === 'now' ? () => now() + SKEW_MS : RealDate[name]),
});
