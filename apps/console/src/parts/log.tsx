import { useEffect, useLayoutEffect, useRef, useState } from 'react';
import { printable } from '#client';
import type { Client } from '#client';
import { LIVE_MS } from '../data.js';
import { useSession } from '../session.js';
import { Card, Empty, Problem } from './page.js';

const MAX_CHARACTERS = 200_000;

interface LogProps {
  /** It is opened anew when this changes. */
  version: string;
  open: (client: Client, signal: AbortSignal) => AsyncIterable<string>;
}

function useFollowed({ version, open }: LogProps) {
  const { client } = useSession();
  const [state, setState] = useState<{ text: string; error?: Error }>({ text: '' });
  const [attempt, setAttempt] = useState(0);
  useEffect(() => {
    const leaving = new AbortController();
    let text = '';
    let retry = 0;
    const follow = async () => {
      for await (const more of open(client, leaving.signal)) {
        text = (text + printable(more)).slice(-MAX_CHARACTERS);
        setState({ text });
      }
      setState({ text });
    };
    follow().catch((error: unknown) => {
      if (leaving.signal.aborted) return;
      setState((before) => ({ ...before, error: error as Error }));
      retry = setTimeout(() => setAttempt(attempt + 1), LIVE_MS);
    });
    return () => {
      leaving.abort();
      clearTimeout(retry);
    };
  }, [client, version, attempt]);
  return state;
}

/** It keeps to its end, unless the reader has scrolled up. */
export function Log(props: LogProps) {
  const { text, error } = useFollowed(props);
  const view = useRef<HTMLPreElement>(null);
  const isAtEnd = useRef(true);
  useLayoutEffect(() => {
    if (isAtEnd.current) view.current?.scrollTo(0, view.current.scrollHeight);
  }, [text]);
  return (
    <Card title="Logs">
      <Problem error={error ?? null} />
      {!text && !error && <Empty>It has printed nothing yet.</Empty>}
      {text && (
        <pre
          ref={view}
          className="log"
          role="log"
          aria-live="off"
          tabIndex={0}
          onScroll={({ currentTarget: it }) =>
            (isAtEnd.current = it.scrollHeight - it.scrollTop < it.clientHeight + 20)
          }
        >
          {text}
        </pre>
      )}
    </Card>
  );
}
