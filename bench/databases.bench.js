// Each tier against the bare commands that it stands for. A name given narrows the run.
import { hasMongodb } from '../test/support/mongodb-programs.js';
import { DEDICATED_CLOUD, measureDedicated } from './databases/dedicated.js';
import { measureSharedMongodb } from './databases/shared-mongodb.js';
import { measureShared, SHARED_CLOUD } from './databases/shared.js';
import { benchmark } from './measure.js';

const TIERS = {
  dedicated: measureDedicated,
  shared: measureShared,
  ...(hasMongodb() && { mongodb: measureSharedMongodb }),
};
const named = Object.keys(TIERS).filter((name) => process.argv.includes(name));

async function measure(cloud) {
  const results = [];
  for (const name of named.length > 0 ? named : Object.keys(TIERS)) {
    results.push(await TIERS[name](cloud));
  }
  return results.flat();
}

const needsDocker = named.length === 0 || named.includes('dedicated');
await benchmark({}, measure, { ...DEDICATED_CLOUD, ...SHARED_CLOUD, docker: needsDocker });
