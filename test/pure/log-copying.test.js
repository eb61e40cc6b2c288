import fc from 'fast-check';
import { FloodLimit } from '#dist/libs/resources/logs/worker/flood-limit.js';
import { LogTailer } from '#drivers';
import { holds } from '../support/properties.js';

const timeOf = (ms) => new Date(Date.UTC(2030, 0, 1) + ms).toISOString().replace('Z', '000000Z');

function frameOf({ ms, text, type = 1 }) {
  const bytes = Buffer.from(`${timeOf(ms)} ${text}\n`);
  return Buffer.concat([Buffer.of(type, 0, 0, 0, 0, 0, 0, bytes.length), bytes]);
}

/** Reads a log as Docker serves it: the last `tail` lines, in the order of its file. */
function readerOf(file) {
  const dial = ({ options: { tail = Infinity } }, answered) =>
    answered(null, [Buffer.concat(file.slice(-tail).map(frameOf))]);
  const tailer = new LogTailer({ stream: (request) => request({ modem: { dial } }, {}) });
  let bookmark = null;
  return async (expectedLines = 0) => {
    const newSink = () => ({
      texts: [],
      add(_at, _from, bytes) {
        this.texts.push(bytes.toString().trim());
      },
    });
    const found = await tailer.readAfter('id', bookmark, expectedLines, newSink);
    ({ bookmark } = found);
    return { texts: found.sink.texts, hasGap: found.hasGap };
  };
}

test('each line is read once and in order, though times go back, and lines and times repeat', () => {
  const burst = fc.array(fc.record({ lateMs: fc.nat(3), repeats: fc.constantFrom(1, 1, 2, 30) }), {
    maxLength: 40,
  });
  return holds(fc.array(fc.tuple(burst, fc.nat(50)), { maxLength: 8 }), async (rounds) => {
    const file = [];
    const read = readerOf(file);
    const texts = [];
    for (const [lines, expectedLines] of rounds) {
      for (const { lateMs, repeats } of lines) {
        const line = {
          ms: file.length === 0 ? 0 : Math.floor(file.length / 2) + 3 - lateMs,
          text: `line ${file.length}`,
        };
        file.push(...Array(repeats).fill(line));
      }
      const found = await read(expectedLines);
      expect(found.hasGap).toBe(false);
      texts.push(...found.texts);
    }
    expect(texts).toEqual(file.map(({ text }) => text));
  });
});

test("lines that Docker has overwritten are a gap, and so is a damaged part of Docker's file", async () => {
  const file = [{ ms: 1, text: 'a' }];
  const read = readerOf(file);
  await read();
  file.splice(0, 1, { ms: 9, text: 'z' });
  expect(await read()).toEqual({ texts: ['z'], hasGap: true });

  const later = Array.from({ length: 100 }, (_, n) => ({ ms: 20 + n, text: `${n}` }));
  file.push({ ms: 10, text: 'Error grabbing logs', type: 3 }, ...later);
  expect(await read()).toEqual({ texts: later.map(({ text }) => text), hasGap: true });
  expect(await read()).toEqual({ texts: [], hasGap: false });
});

function limited(count, linesPerSecond) {
  const limit = new FloodLimit(1, null);
  const line = Buffer.from(`${'x'.repeat(991)}\n`);
  for (let n = 0; n < count; n++) limit.add(timeOf((n * 1000) / linesPerSecond), 'stdout', line);
  limit.finish(false);
  return limit.lines;
}

test('a backlog within the rate is kept whole, however large it is', () => {
  expect(limited(30_000, 250).filter(({ stream }) => stream === 'stdout')).toHaveLength(30_000);
});

test('a flood keeps the burst and the rate, with about a marker a second that counts the rest', () => {
  const lines = limited(100_000, 10_000);
  const counts = lines
    .flatMap(({ message }) => /^\[Dropped (\d+)/.exec(message)?.[1] ?? [])
    .map(Number);
  const kept = lines.length - counts.length;
  expect(kept + counts.reduce((sum, count) => sum + count)).toBe(100_000);
  expect(kept).toBeGreaterThan(8192 + 9 * 256);
  expect(kept).toBeLessThanOrEqual(8192 + 10 * 256);
  expect(counts.length).toBeLessThanOrEqual(10);
});
