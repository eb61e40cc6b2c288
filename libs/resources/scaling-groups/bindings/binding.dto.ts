import { OneOf, Ref, TextMap } from '#platform';

const optional = { optional: true };

export const BINDING_KINDS = ['database', 'cache', 'queue', 'bucket'] as const;
export type BindingKind = (typeof BINDING_KINDS)[number];

export class BindingDto {
  @Ref("A database of the group's VPC, or a shared one. Needs `db:update`.", 'orders', optional)
  database?: string;
  @Ref("A cache of the group's VPC, or a shared one. Needs `cache:update`.", '', optional)
  cache?: string;
  @Ref('A queue.', '', optional) queue?: string;
  @Ref('A bucket.', '', optional) bucket?: string;
  @OneOf(
    'For a queue or a bucket. `write` by default, which includes `read`.',
    ['write', 'read'],
    optional,
  )
  access?: 'write' | 'read';
  @TextMap(
    'Variables in place of the usual ones. Each value is `url`, `host`, `port`, `user`, `password`, `name` or `ca`.',
    { ANALYTICS_URL: 'url' },
    optional,
  )
  variables?: Record<string, string>;
}
