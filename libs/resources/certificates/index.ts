export { Authority } from './authority.js';
export { CertificatesModule } from './certificates.module.js';
export { OwnKeys } from './own-keys.store.js';
export type { KeyedCertificate } from './signing.js';
export { certificatesIn, readUploaded } from './uploaded-certificate.js';
