/** The TCP port on which a host's ingress takes requests from the ingress of another host. */
export const INGRESS_PEER_PORT = 7950;

/** The ingress adds this header to each request that it passes to the api. */
export const INGRESS_HEADER = 'x-cloudyard-ingress';

/** The ingress answers ACME's challenges here, and passes no such request on. */
export const CHALLENGE_PATH = '/.well-known/acme-challenge';

export const MAX_HOST_NAME_LENGTH = 253;

const HOST_NAME = /^([a-z\d]([a-z\d-]{0,61}[a-z\d])?\.)+[a-z]([a-z\d-]{0,61}[a-z\d])?$/;

/** Whether the text is a DNS name of two labels or more, in lower case and without a final dot. */
export const isHostName = (text: string): boolean =>
  text.length <= MAX_HOST_NAME_LENGTH && HOST_NAME.test(text);
