// What channels are sent. Names and reasons are users' text, and stay text. All of it is pure.
import { ALERT_RULES } from '#resources/model';
import type { AlertDto } from '../alert.dto.js';

/** A topic gets this as it is. */
export interface AlertMessage {
  event: 'opened' | 'worsened' | 'resolved' | 'test';
  /** Null for an alert of the installation. */
  tenant_id: string | null;
  /** The tenant's slug. */
  tenant?: string;
  /** A test has none. */
  alert?: Omit<AlertDto, 'created_at' | 'resolved_at'>;
}

const TEST = 'This is a test of a Cloudyard alert channel. Nothing is wrong.';

/** Without line breaks, and without characters that hide or reorder others. */
const oneLine = (text: string) => text.replace(/[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]+/gu, ' ');

/**
 * Inside a code span no chat program reads Markdown or makes a mention. Slack still reads `<…>` there,
 * so that is escaped. A zero-width space breaks up `@channel` for programs that know no code spans.
 */
const asChatCode = (text: string) =>
  '`' +
  oneLine(text)
    .replaceAll('`', "'")
    .replaceAll('&', '&amp;')
    .replaceAll('<', '&lt;')
    .replaceAll('>', '&gt;')
    .replaceAll('@', '@\u200B')
    .replace(/\\$/, '\\ ') +
  '`';

/** A mail program would decode `=?…?=` in a header. */
const asMailText = (text: string) => oneLine(text).replaceAll('=?', '= ?');

/** @param safe makes users' text harmless where the lines go. */
function linesOf(
  { event, tenant, alert }: AlertMessage,
  safe: (text: string) => string,
): [string, ...string[]] {
  if (!alert) return [TEST];
  const { severity, rule, resource_type: type, resource_name: name, reason } = alert;
  const label =
    event === 'resolved' ? 'Resolved' : severity === 'critical' ? 'Critical' : 'Warning';
  const subject = `${type} ${safe(name)}${tenant ? ` in ${safe(tenant)}` : ''}`;
  const title = `${label}: ${subject}. ${ALERT_RULES[rule]}`;
  if (event === 'resolved') return [`${label}: ${subject}. The alert ${safe(rule)} is over`];
  return reason ? [title, safe(reason)] : [title];
}

/** The body for a Slack-style webhook. Other receivers can read `cloudyard`. */
export const chatBodyOf = (message: AlertMessage): string =>
  JSON.stringify({
    text: linesOf(message, asChatCode).join('\n'),
    unfurl_links: false,
    unfurl_media: false,
    cloudyard: message,
  });

export function mailOf(message: AlertMessage): { subject: string; text: string } {
  const [title, ...rest] = linesOf(message, asMailText);
  const noun = message.tenant_id ? 'alert' : 'admin-alert';
  const footer = `To see all alerts: cloudyard ${noun} list\nTo choose where they go: cloudyard ${noun}-channel list`;
  return { subject: `[Cloudyard] ${title}`, text: `${[title, ...rest, footer].join('\n\n')}\n` };
}
