// What keeping a busy group's output costs, what a neighbour's flood adds, and a search beside zgrep.
import { Cloud } from '../test/support/cloud.js';
import { keeping } from './logs/keeping.js';
import { searching } from './logs/searching.js';
import { partsNamed, report } from './measure.js';

for (const part of partsNamed({ keeping, searching })) {
  const cloud = new Cloud();
  try {
    await cloud.start({ roles: ['api', 'worker'] });
    await report(cloud, { part: part.name }, await part(cloud));
  } finally {
    await cloud.stop();
  }
}
