import { Column, Entity, Index } from 'typeorm';
import { Owned, Resource, Retained } from '#platform';
import { workKind } from '#reconcile';

/** The ledger's deadline is the checkout's time limit. */
export const CHECKOUT = workKind('checkout', 'pipeline', { mayGiveUp: true });

/** A repository, and how to log in to it. Secrets are named by id. */
export interface GitRepository {
  repositoryUrl: string;
  gitUsername?: string;
  gitTokenSecretId?: string;
  gitSshKeySecretId?: string;
  gitKnownHosts?: string;
}

export interface CheckoutSpec extends GitRepository {
  /** A full name, such as `refs/heads/main` or `refs/pull/7/head`. */
  ref: string;
  /** By default the one that `ref` names. */
  commit?: string;
  /** The commit chooses the submodules, and they are fetched with the repository's login. */
  withSubmodules?: boolean;
}

/** `context` is the digest of a build context that has the commit's files. */
export type CheckoutEnd =
  | { status: 'SUCCEEDED'; context: string; commit: string; note: string }
  | { status: 'FAILED'; reason: string };

/** Turns a commit into a build context, for work that has no pipeline run. It has no routes. */
@Entity('checkouts')
@Retained(7, 'finished_at')
@Resource({ type: 'checkout' })
export class Checkout extends Owned {
  @Column('jsonb') spec!: CheckoutSpec;
  @Column('uuid') vpcId!: string;
  @Column('uuid', { nullable: true }) hostId!: string | null;
  @Column('inet', { nullable: true }) address!: string | null;
  /** Set once, and usable from then on. */
  @Column('jsonb', { nullable: true }) end!: CheckoutEnd | null;
  /** When its container was gone, and it had released its VPC and its secrets. */
  @Index() @Column('timestamptz', { nullable: true }) finishedAt!: Date | null;
}
