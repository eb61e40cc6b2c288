// How soon a group follows its load, what a pass over many groups costs, and what prediction buys.
import { manyGroups } from './autoscaling/many-groups.js';
import { prediction } from './autoscaling/prediction.js';
import { queueToCount, wakeUp } from './autoscaling/reaction.js';
import { benchmark, partsNamed } from './measure.js';

const PARTS = { queue: queueToCount, wake: wakeUp, prediction, groups: manyGroups };

await benchmark({}, async (cloud) => {
  const rows = [];
  for (const part of partsNamed(PARTS)) rows.push(...(await part(cloud)));
  return rows;
});
