import { KeyObject, webcrypto } from 'node:crypto';
import { isIP } from 'node:net';
import { DAY_MS, fromNow } from '#platform';

const ALGORITHM = { name: 'ECDSA', namedCurve: 'P-256', hash: 'SHA-256' };
/** Certificates are revoked by rotation, so in practice they never expire. */
const VALIDITY_MS = 20 * 365 * DAY_MS;

export interface CertificateRequest {
  /** The distinguished name, such as `CN=admin`. */
  subject: string;
  /** With these names and addresses it is a server certificate. Without them it is a client's. */
  hosts?: string[];
}

interface KeyPair {
  cert: string;
  key: string;
}

/** Creates a CA, signs each request with it, and then discards the CA's key. Everything is PEM. */
export async function newCertificates<Name extends string>(
  requests: Record<Name, CertificateRequest>,
) {
  const x509 = await import('@peculiar/x509');
  const newKeys = () => webcrypto.subtle.generateKey(ALGORITHM, true, ['sign', 'verify']);
  const validity = {
    notBefore: fromNow(-DAY_MS),
    notAfter: fromNow(VALIDITY_MS),
    signingAlgorithm: ALGORITHM,
  };
  const keys = await newKeys();
  const authority = await x509.X509CertificateGenerator.createSelfSigned({
    ...validity,
    keys,
    name: 'CN=Cloudyard cluster',
    extensions: [
      new x509.BasicConstraintsExtension(true, 0, true),
      new x509.KeyUsagesExtension(x509.KeyUsageFlags.keyCertSign, true),
      await x509.SubjectKeyIdentifierExtension.create(keys.publicKey),
    ],
  });

  const pairs = {} as Record<Name, KeyPair>;
  for (const [name, { subject, hosts }] of Object.entries<CertificateRequest>(requests)) {
    const { publicKey, privateKey } = await newKeys();
    const names = hosts?.map((value) => ({ type: isIP(value) ? 'ip' : 'dns', value }) as const);
    const certificate = await x509.X509CertificateGenerator.create({
      ...validity,
      subject,
      publicKey,
      issuer: authority.subject,
      signingKey: keys.privateKey,
      extensions: [
        new x509.KeyUsagesExtension(x509.KeyUsageFlags.digitalSignature, true),
        new x509.ExtendedKeyUsageExtension([
          x509.ExtendedKeyUsage[names ? 'serverAuth' : 'clientAuth'],
        ]),
        await x509.AuthorityKeyIdentifierExtension.create(keys.publicKey),
        ...(names ? [new x509.SubjectAlternativeNameExtension(names)] : []),
      ],
    });
    const key = KeyObject.from(privateKey).export({ type: 'pkcs8', format: 'pem' }).toString();
    pairs[name as Name] = { cert: `${certificate.toString('pem')}\n`, key };
  }
  return { ca: `${authority.toString('pem')}\n`, pairs };
}
