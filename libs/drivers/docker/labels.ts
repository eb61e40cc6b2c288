import { Injectable } from '@nestjs/common';
import { isUUID } from 'class-validator';
import { Installation } from '#platform';

const INSTALLATION = 'cloudyard.installation';
const KIND = 'cloudyard.kind';
const ID = 'cloudyard.id';

/**
 * The resource that a Docker object belongs to. `kind` is a ledger kind, optionally followed by a
 * dot and the name of a part.
 */
export interface Owner {
  kind: string;
  id: string;
}

/** A name is derived from the owner, so a rerun finds what an earlier run created. */
export const nameOf = ({ kind, id }: Owner): string => `cloudyard-${kind}-${id}`;

export const workKindOf = ({ kind }: Owner): string => kind.replace(/\..*/, '');

export function ownerOfName(name: string): Owner | undefined {
  const [, kind, id] = /^cloudyard-(.+)-([\da-f-]{36})$/.exec(name) ?? [];
  return kind && id && isUUID(id) ? { kind, id } : undefined;
}

/** Labels what this installation creates, to tell it apart from everything else on a host. */
@Injectable()
export class Labels {
  /** The prefix of all our bridges' names, so that a firewall rule can match only them. */
  readonly bridgePrefix: string;
  /** The bridge through which traffic leaves all the overlay networks of a host. */
  readonly egressBridge: string;

  constructor(private readonly installation: Installation) {
    this.bridgePrefix = `cy${installation.id.slice(0, 4)}`;
    this.egressBridge = `${this.bridgePrefix}out`;
  }

  of({ kind, id }: Owner): Record<string, string> {
    return { [INSTALLATION]: this.installation.id, [KIND]: kind, [ID]: id };
  }

  /** Returns undefined for an object that does not belong to this installation. */
  ownerOf(labels: Partial<Record<string, string>> | null = {}): Owner | undefined {
    const { [INSTALLATION]: installation, [KIND]: kind, [ID]: id } = labels ?? {};
    const isOurs = installation === this.installation.id && kind && id && isUUID(id);
    return isOurs ? { kind, id } : undefined;
  }

  /** A filter for Docker's listings: everything of this installation, or of one resource. */
  filter(id?: string): { label: string[] } {
    const ours = `${INSTALLATION}=${this.installation.id}`;
    return { label: id ? [ours, `${ID}=${id}`] : [ours] };
  }

  /** Linux limits an interface's name to 15 characters. */
  bridgeOf({ id }: Owner): string {
    return (this.bridgePrefix + id.replaceAll('-', '')).slice(0, 15);
  }
}
