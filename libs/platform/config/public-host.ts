import { hostname } from 'node:os';
import type { WorkerSettings } from './settings.js';

/** The host that clients are told to connect to, for a port that is published on `address`. */
export const publicHostOf = ({ CLOUDYARD_PUBLIC_HOST }: WorkerSettings, address: string): string =>
  CLOUDYARD_PUBLIC_HOST ?? (address === '0.0.0.0' ? hostname() : address);
