import { createPrivateKey, KeyObject, webcrypto } from 'node:crypto';
import { isIP } from 'node:net';
import { DAY_MS, fromNow, HOUR_MS } from '#platform';

const ALGORITHM = { name: 'ECDSA', namedCurve: 'P-256', hash: 'SHA-256' };
const SELF_SIGNED_LASTS_MS = 20 * 365 * DAY_MS;
/** For clients whose clocks are behind. */
const BACKDATED_MS = HOUR_MS;

/** A certificate, followed by any intermediate ones, and its private key. Both are PEM. */
export interface KeyedCertificate {
  chain: string;
  key: string;
}

/** The library is loaded at its first use, because most processes sign nothing. */
const library = () => import('@peculiar/x509');

const newKeys = () => webcrypto.subtle.generateKey(ALGORITHM, true, ['sign', 'verify']);

const validFor = (ms: number) => ({
  notBefore: fromNow(-BACKDATED_MS),
  notAfter: fromNow(ms),
  signingAlgorithm: ALGORITHM,
});

const pemOf = (certificate: { toString(format: 'pem'): string }, key: webcrypto.CryptoKey) => ({
  chain: `${certificate.toString('pem')}\n`,
  key: KeyObject.from(key).export({ type: 'pkcs8', format: 'pem' }).toString(),
});

/** The certificate can sign servers' certificates, and can itself be presented in a handshake. */
export async function selfSigned(commonName: string): Promise<KeyedCertificate> {
  const x509 = await library();
  const { keyCertSign, cRLSign, digitalSignature } = x509.KeyUsageFlags;
  const keys = await newKeys();
  const certificate = await x509.X509CertificateGenerator.createSelfSigned({
    ...validFor(SELF_SIGNED_LASTS_MS),
    keys,
    name: `CN=${commonName}`,
    extensions: [
      new x509.BasicConstraintsExtension(true, 0, true),
      new x509.KeyUsagesExtension(keyCertSign | cRLSign | digitalSignature, true),
      await x509.SubjectKeyIdentifierExtension.create(keys.publicKey),
    ],
  });
  return pemOf(certificate, keys.privateKey);
}

/** @param hosts are the server's names and addresses. */
export async function signServer(
  authority: KeyedCertificate,
  hosts: string[],
  lastsMs: number,
): Promise<KeyedCertificate> {
  const x509 = await library();
  const issuer = new x509.X509Certificate(authority.chain);
  const der = createPrivateKey(authority.key).export({ type: 'pkcs8', format: 'der' });
  const { publicKey, privateKey } = await newKeys();
  const names = hosts.map((value) => ({ type: isIP(value) ? 'ip' : 'dns', value }) as const);
  const certificate = await x509.X509CertificateGenerator.create({
    ...validFor(lastsMs),
    // A common name has at most 64 characters, and clients read only the alternative names.
    subject: 'O=Cloudyard',
    publicKey,
    issuer: issuer.subject,
    signingKey: await webcrypto.subtle.importKey('pkcs8', der, ALGORITHM, false, ['sign']),
    extensions: [
      new x509.BasicConstraintsExtension(false, undefined, true),
      new x509.KeyUsagesExtension(x509.KeyUsageFlags.digitalSignature, true),
      new x509.ExtendedKeyUsageExtension([x509.ExtendedKeyUsage.serverAuth]),
      new x509.SubjectAlternativeNameExtension(names),
      await x509.SubjectKeyIdentifierExtension.create(publicKey),
      await x509.AuthorityKeyIdentifierExtension.create(issuer.publicKey),
    ],
  });
  return pemOf(certificate, privateKey);
}
