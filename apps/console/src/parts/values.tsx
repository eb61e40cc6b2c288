import type { ReactNode } from 'react';
import { printableLine } from '#client';
import type { Health, Observed } from '#client';
import { ago, number, sentence } from '../format.js';

/** The classes that give each health its colour. */
export const TONES: Record<Health, string> = {
  healthy: 'good',
  progressing: 'changing',
  degraded: 'changing',
  failed: 'bad',
  stopped: 'idle',
  unknown: 'idle',
};

/** Without a health it has no colour, which claims nothing. */
export const Status = ({ of, health }: { of: string; health?: Health }) => (
  <span className={`status ${TONES[health ?? 'unknown']}`}>{sentence(of)}</span>
);

interface Stateful {
  status: string;
  observed?: Observed;
}

/** A resource's own status, followed by its health where the status would hide that. */
export function ResourceStatus({ of: { status, observed } }: { of: Stateful }) {
  const health = observed?.health;
  const isHidden =
    (health === 'degraded' || health === 'unknown' || health === 'failed') &&
    health !== status.toLowerCase();
  return <Status of={isHidden ? `${status}, ${health}` : status} health={health} />;
}

export const When = ({ time }: { time: string }) => (
  <time dateTime={time} title={new Date(time).toLocaleString()}>
    {ago(time)}
  </time>
);

export const Code = ({ children }: { children?: string }) =>
  children && <code>{printableLine(children)}</code>;

export const shown = (value: ReactNode): ReactNode =>
  typeof value === 'string' ? printableLine(value) : value;

/** Those without a value are left out. */
export function Facts({ of }: { of: Record<string, ReactNode> }) {
  const known = Object.entries(of).filter(([, value]) => value !== undefined && value !== '');
  return (
    <dl>
      {known.map(([name, value]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd>{shown(value)}</dd>
        </div>
      ))}
    </dl>
  );
}

interface MeterProps {
  label: string;
  used: number;
  most?: number;
  format?: (amount: number) => string;
}

export function Meter({ label, used, most, format = number }: MeterProps) {
  return (
    <div className="meter">
      <span>{label}</span>
      <span>
        <b>{format(used)}</b>
        {most !== undefined && ` of ${format(most)}`}
      </span>
      {most !== undefined && (
        <progress
          aria-label={label}
          value={used}
          max={most || 1}
          className={used >= 0.9 * most ? 'full' : ''}
        />
      )}
    </div>
  );
}

/** The status beside a page's title, whose changes a screen reader announces. */
export const Badge = ({ of }: { of: Stateful }) => (
  <span role="status">
    <ResourceStatus of={of} />
  </span>
);
