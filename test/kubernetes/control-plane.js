import { spawn } from 'node:child_process';
import { generateKeyPairSync } from 'node:crypto';
import { once } from 'node:events';
import { openSync, writeFileSync } from 'node:fs';
import * as k8s from '@kubernetes/client-node';
import { freePort } from '#dist/apps/cli/src/local/ports.js';
import { newCertificates } from '#dist/libs/drivers/clusters/certificates.js';
import { eventually, scratch } from '../support/index.js';

/** There are no kubelets, so nothing may judge nodes by their heartbeats. */
const CONTROLLERS = 'clusterrole-aggregation,deployment,disruption,job,replicaset,serviceaccount';

export function clientsOf(kubeconfig) {
  const config = new k8s.KubeConfig();
  config.loadFromString(kubeconfig);
  const [core, apps, policy] = [k8s.CoreV1Api, k8s.AppsV1Api, k8s.PolicyV1Api].map((Api) =>
    config.makeApiClient(Api),
  );
  return { core, apps, policy };
}

/** etcd, the API server, the scheduler and a few controllers, on loopback. */
export async function startControlPlane() {
  const folder = scratch();
  const save = (name, text) => (writeFileSync(folder.file(name), text), folder.file(name));
  const port = await freePort();
  const etcdPort = await freePort();
  const peerPort = await freePort();
  const { ca, pairs } = await newCertificates({
    server: { subject: 'CN=server', hosts: ['kubernetes', '127.0.0.1'] },
    admin: { subject: 'CN=admin, O=system:masters' },
  });
  // As k3s writes it on a server.
  const kubeconfig = `apiVersion: v1
kind: Config
current-context: default
contexts: [{ name: default, context: { cluster: default, user: default } }]
clusters:
- name: default
  cluster:
    certificate-authority-data: ${btoa(ca)}
    server: https://127.0.0.1:${port}
users:
- name: default
  user:
    client-certificate-data: ${btoa(pairs.admin.cert)}
    client-key-data: ${btoa(pairs.admin.key)}
`;
  const { privateKey } = generateKeyPairSync('rsa', { modulusLength: 2048 });
  const signer = save('signer.pem', privateKey.export({ type: 'pkcs1', format: 'pem' }));
  const children = [];
  const run = (program, flags) => {
    const log = openSync(folder.file(`${program}.log`), 'a');
    const args = Object.entries(flags).map(([name, value]) => `--${name}=${value}`);
    children.push(spawn(program, args, { stdio: ['ignore', log, log] }));
  };

  const etcd = `http://127.0.0.1:${etcdPort}`;
  run('etcd', {
    'data-dir': folder.file('etcd'),
    'listen-peer-urls': `http://127.0.0.1:${peerPort}`,
    'listen-client-urls': etcd,
    'advertise-client-urls': etcd,
  });
  run('kube-apiserver', {
    'etcd-servers': etcd,
    'bind-address': '127.0.0.1',
    'secure-port': port,
    'advertise-address': '192.0.2.1',
    'endpoint-reconciler-type': 'none',
    'tls-cert-file': save('cert.pem', pairs.server.cert),
    'tls-private-key-file': save('key.pem', pairs.server.key),
    'client-ca-file': save('ca.pem', ca),
    'authorization-mode': 'RBAC',
    'service-account-key-file': signer,
    'service-account-signing-key-file': signer,
    'service-account-issuer': 'https://kubernetes.default.svc',
    'service-cluster-ip-range': '10.96.0.0/12',
    'disable-admission-plugins': 'TaintNodesByCondition',
  });
  const clients = clientsOf(kubeconfig);
  await eventually(() => clients.core.readNamespace({ name: 'default' }), { withinMs: 90_000 });
  const follower = {
    kubeconfig: save('kubeconfig', kubeconfig),
    'leader-elect': false,
    'secure-port': 0,
  };
  run('kube-scheduler', follower);
  run('kube-controller-manager', { ...follower, controllers: CONTROLLERS });
  await eventually(() =>
    clients.core.readNamespacedServiceAccount({ name: 'default', namespace: 'default' }),
  );

  const stop = () =>
    Promise.all(children.map((child) => child.kill('SIGKILL') && once(child, 'exit')));
  return { ...clients, port, kubeconfig, stop };
}
