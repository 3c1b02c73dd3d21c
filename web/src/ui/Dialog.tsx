import { type ReactNode, useEffect, useId, useRef } from "react";

interface Props {
  title: string;
  onClose(): void;
  /** If not, it sits in the page, and the rest of the page still works. */
  isModal?: boolean;
  children: ReactNode;
}

/** Open for as long as it is rendered. It takes the focus, and gives it back. */
export function Dialog({ title, onClose, isModal = true, children }: Props): ReactNode {
  const [ref, titleId] = [useRef<HTMLDialogElement>(null), useId()];
  useEffect(() => {
    const [dialog, opener] = [ref.current as HTMLDialogElement, document.activeElement as HTMLElement | null];
    if (isModal) dialog.showModal();
    else dialog.show();
    dialog.querySelector<HTMLElement>("[data-first]")?.focus({ preventScroll: true });
    return () => {
      const hasFocus = dialog.contains(document.activeElement) || document.activeElement === document.body;
      dialog.close();
      if (hasFocus) opener?.focus({ preventScroll: true });
    };
  }, [ref, isModal]);

  return (
    <dialog
      ref={ref}
      className={isModal ? "sheet" : "panel"}
      aria-labelledby={titleId}
      onCancel={(event) => (event.preventDefault(), onClose())}
      onKeyDown={(event) => !isModal && event.key === "Escape" && onClose()}
    >
      <div className="spread">
        <h2 id={titleId}>{title}</h2>
        <button className="icon" aria-label="Close" onClick={onClose}>
          ×
        </button>
      </div>
      {children}
    </dialog>
  );
}
