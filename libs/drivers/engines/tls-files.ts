import { ETC } from './server-plan.js';
import type { ServerTls } from './server-plan.js';

/** The certificate and its key are one file, so that a reload never finds a pair that does not match. */
export const CERTIFICATE_FILE = `${ETC}/server.pem`;
export const AUTHORITY_FILE = `${ETC}/ca.pem`;

export const tlsFilesOf = (tls?: ServerTls): Record<string, string> =>
  tls ? { [CERTIFICATE_FILE]: tls.certificate + tls.key, [AUTHORITY_FILE]: tls.authority } : {};
