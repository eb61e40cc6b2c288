import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { SMTPServer } from 'smtp-server';

/** A mail server that keeps each mail, with its recipients and its unfolded headers. */
export class Mailbox {
  mails = [];
  #server = new SMTPServer({
    authOptional: true,
    disabledCommands: ['STARTTLS'],
    disableReverseLookup: true,
    closeTimeout: 100,
    onData: (stream, { envelope }, accept) =>
      text(stream).then((raw) => {
        const at = raw.indexOf('\r\n\r\n');
        const headers = raw
          .slice(0, at)
          .replace(/\r\n\s+/g, ' ')
          .split('\r\n');
        const subject = headers.find((it) => it.startsWith('Subject: ')).slice('Subject: '.length);
        const to = envelope.rcptTo.map(({ address }) => address).sort();
        this.mails.push({ to, headers, subject, body: raw.slice(at + 4) });
        accept();
      }, accept),
  });

  async start() {
    // Tests kill workers, also in the middle of a mail.
    this.#server.on('error', (error) => {
      if (!['ECONNRESET', 'EPIPE'].includes(error.code)) throw error;
    });
    const listener = this.#server.listen(0, '127.0.0.1');
    await once(listener, 'listening');
    this.url = `smtp://127.0.0.1:${listener.address().port}`;
    return this;
  }

  stop() {
    return new Promise((done) => this.#server.close(done));
  }

  of(address) {
    return this.mails.filter(({ to }) => to.includes(address));
  }
}
