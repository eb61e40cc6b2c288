import {
  afterRound,
  findOffenders,
  historyAt,
  reserveFileBytesFor,
  withCount,
  withEstimate,
} from '#dist/libs/resources/limits/worker/disk-rules.js';

const MB = 2 ** 20;
const usage = (mb) => ({ ownBytes: mb * MB, totalBytes: mb * MB });
const room = (freeMb) => ({ freeBytes: freeMb * MB, reserveBytes: 2000 * MB });
const grown = (fromMb, toMb) => withCount(historyAt(usage(fromMb)), usage(toMb));
const strict = { sizeBytes: 8000 * MB, isStrict: true };
const stopped = (suspects, freeMb) =>
  findOffenders(
    Object.entries(suspects).map(([name, suspect]) => ({ name, ...suspect })),
    room(freeMb),
  ).map(({ suspect }) => suspect.name);

test('only the writer that took the space is stopped, however large or busy its neighbours are', () => {
  const suspects = {
    runaway: { history: grown(0, 3000), size: strict },
    busy: { history: grown(0, 500), size: strict },
    large: { history: grown(7000, 7002), size: strict },
  };
  expect(stopped(suspects, 2500)).toEqual([]);
  expect(stopped(suspects, 100)).toEqual(['runaway']);
});

test('a size holds for what grows, and for an earlier instance only when the disk is nearly full', () => {
  const suspects = {
    growing: { history: grown(7900, 8100), size: strict },
    startedToTidyUp: { history: grown(9000, 9010), size: strict },
    earlier: { history: grown(9000, 9100), size: { ...strict, isStrict: false } },
    uncounted: { history: withEstimate(grown(7900, 8100), MB), size: strict },
  };
  expect(stopped(suspects, 50_000)).toEqual(['growing']);
  expect(stopped(suspects, 1500)).toEqual(['growing', 'earlier']);
});

test('writers that take turns never fill the disk', () => {
  let freeMb = 10_000;
  for (let writer = 0; writer < 4; writer++) {
    let history = historyAt(usage(0));
    for (let takenMb = 10; ; takenMb += 10) {
      freeMb -= 10;
      history = withCount(history, usage(takenMb));
      if (stopped({ it: { history } }, freeMb).length > 0) break;
      history = afterRound(history, room(freeMb), false);
    }
    expect(freeMb).toBeCloseTo(2000 / 2 ** writer, -2);
  }
});

test('the reserve file is given up by halves, and made again only when there is ample room', () => {
  const sizeAt = (freeMb, presentMb) => reserveFileBytesFor(room(freeMb), presentMb * MB) / MB;
  expect([sizeAt(0, 500), sizeAt(1000, 250), sizeAt(5000, 250)]).toEqual([250, 250, 500]);
});
