import { useMutation, useQuery, useQueryClient } from '@tanstack/react-query';
import type { UseQueryResult } from '@tanstack/react-query';
import { ApiError } from '#client';
import type { Client } from '#client';
import { useSession } from './session.js';

export const LIVE_MS = 2000;
export const CALM_MS = 15_000;

export type Live<T> = UseQueryResult<T>;

/** What `read` gives, again and again while the page is in view. */
export function useLive<T>(
  key: unknown[],
  read: (client: Client) => Promise<T>,
  everyMs = LIVE_MS,
): Live<T> {
  const { client } = useSession();
  return useQuery({ queryKey: key, queryFn: () => read(client), refetchInterval: everyMs });
}

/** A change, after which all that is shown is read again. */
export function useChange<Input = undefined, T = unknown>(
  change: (client: Client, input: Input) => Promise<T>,
) {
  const { client } = useSession();
  const queries = useQueryClient();
  return useMutation({
    mutationFn: (input: Input) => change(client, input),
    onSettled: () => void queries.invalidateQueries(),
  });
}

export const useMe = () => useLive(['me'], (client) => client.call('GET /auth/me'), CALM_MS);

export const hasStatus = (error: unknown, status: number): boolean =>
  error instanceof ApiError && error.status === status;
