import type { Host, Load } from '#resources/hosts';
import type { Footprint, StoredData } from '#resources/model';
import type { Locations } from './worker-site.entity.js';

/** All that a prediction is made from. */
export interface Situation extends Required<Footprint> {
  /** Oldest first. */
  hosts: Host[];
  loads: Map<string, Load>;
  /** As the worker that reported last has seen them. */
  locations: Locations;
  /** The host of each worker that is alive, or null for one that is on none. */
  workerHostIds: (string | null)[];
}

/** Null if the data is on none of the hosts. */
export function hostIdOf({ place }: StoredData, locations: Locations): string | null {
  if (place === 'blob store') return locations.blobStore;
  if (place === 'control database') return locations.controlDatabase;
  return 'hostId' in place ? place.hostId : (locations.sharedServers[place.sharedServer] ?? null);
}
