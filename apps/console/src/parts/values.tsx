import type { ReactNode } from 'react';
import { printableLine, standingOf } from '#client';
import { ago, number, sentence } from '../format.js';

export const Status = ({ of }: { of: string }) => (
  <span className={`status ${standingOf(of)}`}>{sentence(of)}</span>
);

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
export const Badge = ({ of }: { of: string }) => (
  <span role="status">
    <Status of={of} />
  </span>
);
