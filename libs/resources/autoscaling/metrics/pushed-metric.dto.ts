import { AllOptional, Int, Nested, NestedList, Text, TextMap } from '#platform';
import { Quantity } from '#resources/scaling-groups';

const optional = { optional: true };
const WORD = { min: 1, max: 253 };

export const MetricName = (about: string, example: string, presence = {}) =>
  Text(about, example, {
    ...WORD,
    ...presence,
    pattern: { test: /^[^/%]+$/, means: 'a name without / or %' },
  });

export class DescribedObjectDto {
  @Text('As in `describedObject`.', 'Service', WORD) kind!: string;
  @Text('As in `describedObject`.', 'checkout', WORD) name!: string;
}

export class SampleDto {
  @MetricName("The metric's name, as manifests refer to it.", 'open_orders') metric!: string;
  @Quantity("The metric's current value.", 42, { from: 'zero' }) value!: string | number;
  @TextMap('What selectors match.', { shop: 'eu' }, optional) labels?: Record<string, string>;
  @Nested(
    'The object that the sample describes, for an Object metric.',
    DescribedObjectDto,
    optional,
  )
  object?: DescribedObjectDto;
  @Int('How long the sample stays fresh. By default 60.', 60, { min: 1, max: 3600, optional: true })
  ttl_seconds?: number;
}

export class PushDto extends AllOptional(SampleDto) {
  @NestedList('Several samples, in place of one.', SampleDto, { maxItems: 100, optional: true })
  metrics?: SampleDto[];
}

export const PUSH_EXAMPLES = {
  'One sample': { metric: 'open_orders', labels: { shop: 'eu' }, value: 42 },
  Several: { metrics: [{ metric: 'open_orders', value: 42, ttl_seconds: 300 }] },
};
