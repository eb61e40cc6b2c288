import { Inject, Injectable } from '@nestjs/common';
import { createTransport } from 'nodemailer';
import { hasCode, messageOf, Outage, SECOND_MS, WORKER_SETTINGS } from '#platform';
import type { WorkerSettings } from '#platform';

const TIMEOUT_MS = 15 * SECOND_MS;
const UNREACHABLE = ['ECONNECTION', 'ETIMEDOUT', 'ESOCKET', 'EDNS'];

export interface Mail {
  /** Becomes the Message-ID, by which mailboxes drop a duplicate. */
  id: string;
  to: string | string[];
  subject: string;
  text: string;
}

@Injectable()
export class Mailer {
  constructor(@Inject(WORKER_SETTINGS) private readonly settings: WorkerSettings) {}

  async send({ id, to, subject, text }: Mail): Promise<void> {
    const { CLOUDYARD_SMTP_URL: smtpUrl, CLOUDYARD_MAIL_FROM: from } = this.settings;
    if (!smtpUrl) throw new Error('Mail cannot be sent, because CLOUDYARD_SMTP_URL is not set.');
    const url = new URL(smtpUrl);
    for (const limit of ['connectionTimeout', 'greetingTimeout', 'socketTimeout']) {
      if (!url.searchParams.has(limit)) url.searchParams.set(limit, `${TIMEOUT_MS}`);
    }
    const recipients = [to].flat().map((address) => ({ name: '', address }));
    const mail = { from, to: recipients, subject, text };
    try {
      await createTransport(url.href).sendMail({ ...mail, messageId: `<${id}@cloudyard>` });
    } catch (cause) {
      if (!hasCode(cause, ...UNREACHABLE)) throw cause;
      throw new Outage(`The mail server is not answering: ${messageOf(cause)}`, { cause });
    }
  }
}
