import { Copies } from './copies.js';
import { DedicatedBackend } from './dedicated.backend.js';
import { Entrances } from './entrances.js';
import { Handovers } from './handovers.js';
import { Inquest } from './inquest.js';
import { MemberServers } from './member-servers.js';
import { Places } from './places.js';
import { Plans } from './plans.js';
import { Primaries } from './primaries.js';
import { Relocations } from './relocations.js';
import { Removals } from './removals.js';
import { Replicas } from './replicas.js';
import { Standings } from './standings.js';
import { Steward } from './steward.js';
import { Upkeep } from './upkeep.js';
import { WalArchive } from './wal-archive.js';

export const DEDICATED = [
  ...[DedicatedBackend, Steward, Primaries, Replicas, Handovers, Removals, Copies, WalArchive],
  ...[MemberServers, Upkeep, Entrances, Places, Plans, Standings, Relocations, Inquest],
];
