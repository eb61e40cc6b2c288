import { milliNear, milliOf } from '#scaling';
import type { Milli } from '#scaling';
import { parsePorts } from '#resources/instances';
import type { TemplateDto } from './template.dto.js';
import { maySeeVariables, withoutValues } from '#platform';

const DEFAULT_PORT = 80;

export type Requests = Partial<Record<'cpu' | 'memory', string | number>>;

export interface Size {
  cpus: number;
  memoryBytes: number;
}

/** What members are launched from. A template never changes: the group gets a new one. */
export interface Template {
  /** Also the id under which the template keeps its secrets from being deleted. */
  id: string;
  number: number;
  /** Other resources are referred to by id. */
  fields: Omit<TemplateDto, 'registry_auth'>;
  /** The registry login, encrypted with the group's data key, in base64. */
  sealedLogin?: string;
}

export const targetPortOf = ({ fields }: Template): number =>
  fields.target_port ??
  parsePorts(fields.ports)[0]?.containerPort ??
  fields.readiness_check?.port ??
  DEFAULT_PORT;

export function metricsUrlOf(template: Template, address: string): string {
  const { port = targetPortOf(template), path = '/metrics' } =
    template.fields.metrics_endpoint ?? {};
  return `http://${address}:${port}${path}`;
}

export const nameOfVariable = (variable: string): string => variable.replace(/=.*/s, '');

export const variableNamesOf = ({ env = [], secrets }: Template['fields']): string[] => [
  ...env.map(nameOfVariable),
  ...secrets.map((secret) => secret.env),
];

/** Whoever can run a command from such a template can print them. */
export const hasSecrets = ({ fields }: Template): boolean =>
  [fields.secrets, fields.files, fields.uses].some((list) => list?.length);

/** A volume attaches to one instance at a time, so old and new members cannot overlap. */
export const hasExclusiveVolumes = ({ fields }: Template): boolean => fields.volumes.length > 0;

/** What utilization is measured against: a member's limits, unless it has requests. */
export const requestsOf = (size: Size, { cpu, memory }: Requests = {}) =>
  new Map<string, Milli>([
    ['cpu', cpu === undefined ? milliNear(size.cpus) : milliOf(cpu)],
    ['memory', memory === undefined ? milliNear(size.memoryBytes) : milliOf(memory)],
  ]);

/** A template as the caller may see it. */
export const shownFieldsOf = ({ fields }: Template, groupId: string): Template['fields'] =>
  fields.env && !maySeeVariables('group', groupId)
    ? { ...fields, env: withoutValues(fields.env) }
    : fields;
