import type { ReactElement, ReactNode } from "react";
import { useLayoutEffect, useRef } from "react";
import { Button } from "../controls/parts.tsx";
import { attempt } from "../state/commands.ts";
import { setState } from "../state/store.ts";

export const closeDialog = (): void => setState({ dialog: undefined });

interface Props {
  title: string;
  /** The button that Enter presses. It closes the dialog first. */
  action?: { label: string; disabled?: boolean; run(): unknown };
  dismiss?: string;
  /** It has neither heading nor buttons. */
  plain?: boolean;
  children: ReactNode;
}

export function Dialog({ title, action, dismiss = "Cancel", plain, children }: Props): ReactElement {
  const element = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => {
    const modal = element.current;
    modal?.showModal();
    // Closing, unlike removing, gives the focus back to where it was.
    return () => modal?.close();
  }, []);
  const submit = (event: { preventDefault(): void }): void => {
    event.preventDefault();
    if (!action || action.disabled) return;
    closeDialog();
    void attempt(action.run);
  };
  return (
    <dialog ref={element} className={plain ? "dialog plain" : "dialog"} aria-label={title} onCancel={closeDialog}>
      <form onSubmit={submit}>
        {!plain && <h2>{title}</h2>}
        {children}
        {!plain && (
          <footer>
            <Button onClick={closeDialog}>{dismiss}</Button>
            {action && (
              <Button type="submit" className="button default" disabled={action.disabled}>
                {action.label}
              </Button>
            )}
          </footer>
        )}
      </form>
    </dialog>
  );
}
