export interface Finding {
  check: 'docker' | 'ports' | 'routes' | 'images' | 'server';
  /** A `note` limits what can be done, but is not a failure. */
  verdict: 'ok' | 'note' | 'fault';
  message: string;
  remedy?: string;
}

export const findingsOf = (check: Finding['check']) => ({
  ok: (message: string): Finding => ({ check, verdict: 'ok', message }),
  note: (message: string, remedy: string): Finding => ({ check, verdict: 'note', message, remedy }),
  fault: (message: string, remedy: string): Finding => ({
    check,
    verdict: 'fault',
    message,
    remedy,
  }),
});
