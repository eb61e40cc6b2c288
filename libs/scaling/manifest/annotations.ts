import { urlFault } from '#platform';
import { isPerReplica } from '../spec.js';
import type { Source } from '../spec.js';
import type { ManifestField } from './manifest-field.js';

const MAX_ANNOTATIONS = 256;
const MAX_QUERY_LENGTH = 4096;
const PREDICTIVE = 'cloudyard/predictive';
/** In the form of Zalando's kube-metrics-adapter. */
const PROMETHEUS =
  /^metric-config\.(?:external|object)\.(.+)\.prometheus\/(query|prometheus-server)$/;

export interface PrometheusQuery {
  metric: string;
  server: string;
  query: string;
}

/** The settings that a manifest gives in annotations, because its spec has no field for them. */
export interface AnnotationSettings {
  isPredictive: boolean;
  queries: PrometheusQuery[];
  /** Annotations that configure a metric in other systems, and have no effect here. */
  ignoredAnnotations?: string[];
}

export function readAnnotations(annotations: ManifestField, sources: Source[]): AnnotationSettings {
  const settings: Required<AnnotationSettings> = {
    isPredictive: false,
    queries: [],
    ignoredAnnotations: [],
  };
  for (const [name, field] of annotations.optional((it) => it.entries(MAX_ANNOTATIONS)) ?? []) {
    const [, metric = '', setting] = PROMETHEUS.exec(name) ?? [];
    if (sources.some((source) => source.name === metric && !isPerReplica(source))) {
      if (setting !== 'query') continue;
      const server = annotations.at(name.replace(/query$/, 'prometheus-server'));
      settings.queries.push({ metric, server: readServer(server), query: readQuery(field) });
    } else if (name === PREDICTIVE) {
      const word = typeof field.value === 'boolean' ? `${field.value}` : field.text().toLowerCase();
      if (!/^(true|false)$/.test(word.trim())) field.refuse('must be "true" or "false"');
      settings.isPredictive = word.trim() === 'true';
    } else if (name.startsWith('metric-config.')) settings.ignoredAnnotations.push(name);
    else if (name.startsWith('cloudyard/')) field.refuse(`is unknown; there is ${PREDICTIVE}`);
  }
  return settings;
}

export const annotationsOf = ({
  isPredictive,
  queries,
}: AnnotationSettings): Record<string, string> => ({
  ...(isPredictive && { [PREDICTIVE]: 'true' }),
  ...Object.fromEntries(
    queries.flatMap(({ metric, server, query }) => [
      [`metric-config.external.${metric}.prometheus/prometheus-server`, server],
      [`metric-config.external.${metric}.prometheus/query`, query],
    ]),
  ),
});

function readServer(field: ManifestField): string {
  const url = field.text({ max: 1024 }).trim();
  const fault = urlFault(url);
  return fault ? field.refuse(fault) : url;
}

function readQuery(field: ManifestField): string {
  const query = typeof field.value === 'string' ? field.value.trim() : '';
  if (query && query.length <= MAX_QUERY_LENGTH && !/[\0\p{Surrogate}]/u.test(query)) return query;
  return field.refuse(`must be a PromQL query of at most ${MAX_QUERY_LENGTH} characters`);
}
