// Runs a tenant's file. If the file exports a handler, this process stays alive to serve further
// calls.
const fs = require('fs');
const { runMain } = require('module');
const { Socket } = require('net');
const { pathToFileURL } = require('url');

const CALL = '/dev/shm/call';
/**
 * A file that visibly exports a handler is not run as the main module, or its own test code would
 * run.
 */
const EXPORTS_HANDLER =
  /^\s*(?:(?:module\.)?exports\.handler\s*=|export\s+(?:async\s+)?(?:function|const|let|var)\s+handler\b|(?:export|module\.exports\s*=)\s*\{[^}]*\bhandler\b)/m;

function eventOf(payload) {
  if (payload.length === 0) return null;
  if (!Buffer.from(payload.toString()).equals(payload)) return payload;
  const text = payload.toString();
  try {
    return JSON.parse(text.replace(/^\uFEFF/, ''));
  } catch {
    return text;
  }
}

/**
 * A handler that takes a callback may return a timer or a request by accident, but not these types.
 */
const isData = (it) => typeof it === 'string' || [Object, Array].includes(it?.constructor);

const call = (handler, event, context) =>
  new Promise((resolve, reject) => {
    const returned = handler(event, context, (error, it) => (error ? reject(error) : resolve(it)));
    if (handler.length < 3 || typeof returned?.then === 'function' || isData(returned))
      resolve(returned);
  });

async function serve(handler) {
  const { context, mark, isText } = JSON.parse(fs.readFileSync(`${CALL}/request`, 'utf8'));
  const payload = fs.readFileSync(`${CALL}/payload`);
  if (isText) process.env.PAYLOAD = payload.toString();
  else delete process.env.PAYLOAD;
  fs.writeFileSync(`${CALL}/outcome`, 'B');
  let outcome;
  let failure = 'E';
  try {
    const result = await call(handler, eventOf(payload), { ...context, payload });
    failure = 'J';
    outcome = `R${JSON.stringify(result) ?? 'null'}`;
  } catch (error) {
    console.error(error);
    outcome = `${failure}${error instanceof Error ? error : require('util').inspect(error)}`;
  }
  // An unhandled rejection must fail this call, and not the next one.
  await new Promise(setImmediate);
  fs.writeFileSync(`${CALL}/outcome`, outcome);
  fs.writeSync(1, mark);
}

async function main() {
  const [file] = process.argv.slice(2);
  const fd = Number(process.env.CLOUDYARD_CHANNEL);
  process.argv.splice(1, 1);
  // Without blocking writes, output still buffered at exit would be lost, and a flood would fill
  // the memory.
  for (const stream of [process.stdout, process.stderr]) stream._handle?.setBlocking(true);

  const source = fs.readFileSync(file, 'utf8');
  if (!EXPORTS_HANDLER.test(source)) runMain(file);
  const exported = await load(file);
  // A script that checks `require.main` exports its function for other modules, and not as a
  // handler.
  const whole = source.includes('require.main') ? [] : [exported?.default, exported];
  const handler = [exported?.handler, exported?.default?.handler, ...whole].find(
    (it) => typeof it === 'function',
  );
  if (!handler) return;
  const channel = new Socket({ fd, writable: false });
  await serve(handler);
  for await (const wakeUps of channel) if (wakeUps.length > 0) await serve(handler);
}

/** Both branches reuse the module if it has already run. */
function load(file) {
  const known = require.cache[fs.realpathSync(file)];
  return known?.loaded && !file.endsWith('.mjs') ? known.exports : import(pathToFileURL(file));
}

main();
