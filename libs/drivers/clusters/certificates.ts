import { KeyObject, webcrypto } from 'node:crypto';
import { isIP } from 'node:net';
import { DAY_MS, fromNow } from '#platform';

const ALGORITHM = { name: 'ECDSA', namedCurve: 'P-256', hash: 'SHA-256' };
/** They are ended by rotation, and not by time. */
const LIFE_MS = 20 * 365 * DAY_MS;

export interface Holder {
  /** Such as `CN=admin`. */
  subject: string;
  /** Makes it a server's, for these names and addresses. */
  hosts?: string[];
}

interface KeyPair {
  cert: string;
  key: string;
}

/** A new authority signs for each holder, and its key is then dropped. All are in PEM. */
export async function newCertificates<Name extends string>(holders: Record<Name, Holder>) {
  const x509 = await import('@peculiar/x509');
  const newKeys = () => webcrypto.subtle.generateKey(ALGORITHM, true, ['sign', 'verify']);
  const terms = {
    notBefore: fromNow(-DAY_MS),
    notAfter: fromNow(LIFE_MS),
    signingAlgorithm: ALGORITHM,
  };
  const keys = await newKeys();
  const authority = await x509.X509CertificateGenerator.createSelfSigned({
    ...terms,
    keys,
    name: 'CN=Cloudyard cluster',
    extensions: [
      new x509.BasicConstraintsExtension(true, 0, true),
      new x509.KeyUsagesExtension(x509.KeyUsageFlags.keyCertSign, true),
      await x509.SubjectKeyIdentifierExtension.create(keys.publicKey),
    ],
  });

  const pairs = {} as Record<Name, KeyPair>;
  for (const [name, { subject, hosts }] of Object.entries<Holder>(holders)) {
    const { publicKey, privateKey } = await newKeys();
    const names = hosts?.map((value) => ({ type: isIP(value) ? 'ip' : 'dns', value }) as const);
    const certificate = await x509.X509CertificateGenerator.create({
      ...terms,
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
