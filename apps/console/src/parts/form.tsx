import { useEffect, useId, useRef, useState } from 'react';
import type { ComponentProps, ReactNode, SubmitEvent } from 'react';
import type { Client } from '#client';
import { useChange } from '../data.js';
import { Problem } from './page.js';

type FieldProps = { label: string; name: string; hint?: string } & (
  | (ComponentProps<'input'> & { choices?: undefined })
  | { choices: Record<string, string>; defaultValue?: string }
);

/** @param choices makes it a list, of labels by value. */
export function Field({ label, hint, ...props }: FieldProps) {
  const id = useId();
  const shared = { id, 'aria-describedby': hint && `${id}-hint` };
  return (
    <div className="field">
      <label htmlFor={id}>{label}</label>
      {props.choices ? (
        <select {...shared} name={props.name} defaultValue={props.defaultValue}>
          {Object.entries(props.choices).map(([value, text]) => (
            <option key={value} value={value}>
              {text}
            </option>
          ))}
        </select>
      ) : (
        <input {...shared} autoComplete="off" spellCheck={false} {...props} />
      )}
      {hint && <small id={`${id}-hint`}>{hint}</small>}
    </div>
  );
}

/** What a form holds. */
export class Entries {
  private readonly data: FormData;

  constructor(event: SubmitEvent<HTMLFormElement>) {
    event.preventDefault();
    this.data = new FormData(event.currentTarget);
  }

  text(name: string): string {
    const value = this.data.get(name);
    return typeof value === 'string' ? value : '';
  }

  optional(name: string): string | undefined {
    return this.text(name).trim() || undefined;
  }

  number(name: string): number {
    return Number(this.text(name));
  }
}

interface DialogProps<T> {
  /** Of the button that opens it. */
  label: string;
  title?: string;
  verb: string;
  look?: 'primary' | 'danger';
  submit: (client: Client, entries: Entries) => Promise<T>;
  onDone?: (result: T) => void;
  children: ReactNode;
}

function Dialog<T>({
  label,
  title = label,
  verb,
  look,
  submit,
  onDone,
  onClose,
  children,
}: DialogProps<T> & { onClose: () => void }) {
  const dialog = useRef<HTMLDialogElement>(null);
  const id = useId();
  const change = useChange(submit);
  useEffect(() => dialog.current?.showModal(), []);
  const close = () => dialog.current?.close();
  const onSuccess = (result: T) => {
    close();
    onDone?.(result);
  };
  return (
    <dialog ref={dialog} aria-labelledby={id} onClose={onClose}>
      <form onSubmit={(event) => change.mutate(new Entries(event), { onSuccess })}>
        <h2 id={id}>{title}</h2>
        {children}
        <Problem error={change.error} />
        <div className="actions">
          <button type="button" onClick={close}>
            Cancel
          </button>
          <button className={look ?? 'primary'} disabled={change.isPending}>
            {verb}
          </button>
        </div>
      </form>
    </dialog>
  );
}

/** A button that asks in a dialog, and then makes a change. */
export function Ask<T>(props: DialogProps<T>) {
  const [isOpen, setOpen] = useState(false);
  return (
    <>
      <button className={props.look === 'primary' ? 'primary' : ''} onClick={() => setOpen(true)}>
        {props.label}
      </button>
      {isOpen && <Dialog {...props} onClose={() => setOpen(false)} />}
    </>
  );
}

/** A button that makes a change at once. */
export function Act({ label, act }: { label: string; act: (client: Client) => Promise<unknown> }) {
  const change = useChange(act);
  return (
    <>
      <button disabled={change.isPending} onClick={() => change.mutate(undefined)}>
        {label}
      </button>
      <Problem error={change.error} />
    </>
  );
}
