import { Field, MAX_URL_LENGTH, quote, textFault, trimmed } from '#platform';
import type { Presence } from '#platform';

const MAX_WORD_LENGTH = 255;

const normalizing = (normalize: (text: string) => string) => (value: unknown) =>
  trimmed(typeof value === 'string' ? normalize(value.trim()) : value);

/** Git has two forms. No part may start with a dash, which SSH would take for an option. */
const SSH_URL =
  /^(ssh:\/\/(\w[\w.-]*@)?\w[\w.-]*(:\d{1,5})?\/|\w[\w.-]*@\w[\w.-]*:)[\w~/][\w.~/+@%-]*$/;

export const isSshUrl = (url: string): boolean => /^(ssh:|[\w.-]+@[\w.-]+:)/.test(url);

/** A URL may contain a token, so no error message quotes the URL. */
function repositoryFault(text: string): string | undefined {
  if (isSshUrl(text)) {
    return SSH_URL.test(text)
      ? undefined
      : 'must be an SSH address such as git@git.example.com:team/shop.git, without a password';
  }
  if (!/^(https?|git):\/\/[^/\\\s][^\\\s]*$/.test(text) || !URL.canParse(text)) {
    return 'must be a URL without spaces that starts with https://, http://, ssh:// or git://';
  }
  const { username, password, search, hash } = new URL(text);
  if (username || password) {
    return 'must not hold a login: store the token as a secret, and give git_token_secret_id';
  }
  return search || hash ? 'must not have a ? or # part; a branch goes in branch' : undefined;
}

export const RepositoryUrl = (presence: Presence = {}) =>
  Field(
    'The repository, which is fetched from inside the VPC.',
    'https://git.example.com/team/shop.git',
    {
      ...presence,
      schema: { type: 'string', maxLength: MAX_URL_LENGTH },
      tidy: normalizing((text) => text.replace(/^\w+:\/\//, (scheme) => scheme.toLowerCase())),
      fault: (value) => textFault(value, { max: MAX_URL_LENGTH }) ?? repositoryFault(String(value)),
    },
  );

/** What `git check-ref-format --branch` refuses. */
const INVALID_BRANCH = /[\s~^:?*[\\]|\.\.|@\{|\/\/|^[-/.]|\/\.|[/.]$|\.lock(\/|$)|^@$/;

export const Branch = (presence: Presence) =>
  Field('Pushes to this branch start a run, and a run without a commit checks it out.', 'main', {
    ...presence,
    schema: { type: 'string', maxLength: MAX_WORD_LENGTH },
    tidy: normalizing((text) => text.replace(/^refs\/heads\//, '')),
    fault: (value) =>
      textFault(value, { max: MAX_WORD_LENGTH }) ??
      (INVALID_BRANCH.test(String(value))
        ? `must be a name that git allows a branch, not ${quote(String(value))}`
        : undefined),
  });

export const CommitHash = () =>
  Field(
    'A full or abbreviated hash. By default, the head of the branch at the time of the checkout.',
    '',
    {
      optional: true,
      schema: { type: 'string', maxLength: 40 },
      tidy: normalizing((text) => text.toLowerCase()),
      fault: (value) =>
        textFault(value, {
          max: MAX_WORD_LENGTH,
          pattern: { test: /^[\da-f]{4,40}$/, means: '4 to 40 hexadecimal digits' },
        }),
    },
  );
