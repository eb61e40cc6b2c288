import { stringify } from 'yaml';

type KubeconfigFields = Record<'name' | 'role' | 'endpoint' | 'ca' | 'token', string>;

export function kubeconfigOf({ name, role, endpoint, ca, token }: KubeconfigFields): string {
  const user = `${name}-${role}`;
  const server = { server: `https://${endpoint}`, 'certificate-authority-data': btoa(ca) };
  return stringify({
    apiVersion: 'v1',
    kind: 'Config',
    'current-context': user,
    clusters: [{ name, cluster: server }],
    users: [{ name: user, user: { token } }],
    contexts: [{ name: user, context: { cluster: name, user } }],
  });
}
