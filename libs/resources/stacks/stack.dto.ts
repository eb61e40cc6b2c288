import { EXAMPLE_ID, EXAMPLE_TIME, Out, OwnedDto, presentOwned } from '#platform';
import { KINDS_IN_FILES } from './file/kinds.js';
import { STACK_STATUSES } from './stack.entity.js';
import type { Stack } from './stack.entity.js';

const optional = { optional: true };

export class StackResourceDto {
  @Out('Its kind.', 'Database', { enum: KINDS_IN_FILES }) kind!: string;
  @Out('Its name in the tenant.', 'shop-staging-db') name!: string;
  @Out('Its id.', EXAMPLE_ID) id!: string;
}

export class StackDto extends OwnedDto {
  @Out("The application's name, followed by the environment's.", 'shop-staging') name!: string;
  @Out('Its environment.', 'staging', optional) environment?: string;
  @Out('How its last run stands. Each resource shows its own health.', 'APPLIED', {
    enum: STACK_STATUSES,
  })
  status!: string;
  @Out('Why its last run did not succeed.', '') status_reason!: string;
  @Out('The address of its first domain.', 'https://shop.example.com', optional) url?: string;
  @Out('What it has made or taken over, and not deleted.', [StackResourceDto])
  resources!: StackResourceDto[];
  @Out('Its last run.', EXAMPLE_ID, optional) last_run_id?: string;
  @Out('When it is deleted.', EXAMPLE_TIME, optional) expires_at?: Date;
  @Out('When it last changed.', EXAMPLE_TIME) updated_at!: Date;
}

export const urlOf = ({ resources }: Stack): string | undefined =>
  resources.find(({ kind }) => kind === 'Domain')?.endpoint;

export const presentStack = (stack: Stack): StackDto =>
  presentOwned(stack, {
    name: stack.name,
    environment: stack.environment ?? undefined,
    status: stack.status,
    status_reason: stack.statusReason ?? '',
    url: urlOf(stack),
    resources: stack.resources.map(({ kind, name, id }) => ({ kind, name, id })),
    last_run_id: stack.lastRunId ?? undefined,
    expires_at: stack.expiresAt ?? undefined,
    updated_at: stack.updatedAt,
  });
