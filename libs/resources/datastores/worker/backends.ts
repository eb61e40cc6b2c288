import { Injectable } from '@nestjs/common';
import { DiscoveryService } from '@nestjs/core';
import { providersOf } from '#platform';
import { Backend } from './backend.js';

/** Finds the backend of a tier. */
@Injectable()
export class Backends {
  private discovered?: Backend[];

  constructor(private readonly discovery: DiscoveryService) {}

  of(tier: string): Backend {
    this.discovered ??= providersOf(this.discovery, Backend);
    const backend = this.discovered.find((candidate) => candidate.tier === tier);
    if (!backend) throw new Error(`This worker has no backend for the ${tier} tier`);
    return backend;
  }
}
