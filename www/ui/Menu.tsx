import type { ComponentChildren } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { Icon } from "./Icon";
import { reveal } from "./reveal";
import "./menu.css";

interface MenuProps {
  /** The button's content. */
  label: ComponentChildren;
  /** Names the panel. */
  name: string;
  class?: string;
  /** The button ends with an arrow. */
  drops?: boolean;
  /** In rem. */
  width: number;
  /** Drawn only while the menu is open. */
  children: (close: () => void) => ComponentChildren;
}

/** A button that opens a panel, until Escape or a click or the focus goes elsewhere. Safari 16 has no popovers. */
export function Menu({ label, name, class: look = "quiet", drops, width, children }: MenuProps) {
  const button = useRef<HTMLButtonElement>(null);
  const panel = useRef<HTMLDivElement>(null);
  const [open, setOpen] = useState(false);

  function close() {
    if (panel.current?.contains(document.activeElement)) button.current?.focus();
    setOpen(false);
  }

  useLayoutEffect(() => {
    if (!open) return;
    const place = () => button.current && panel.current && placeUnder(button.current, panel.current);
    place();
    reveal(panel.current, "[aria-current=true]");

    function closeIfOutside({ target }: Event) {
      const isInside = [button, panel].some(({ current }) => current?.contains(target as Node));
      if (!isInside) setOpen(false);
    }
    function closeOnEscape(event: KeyboardEvent) {
      if (event.key !== "Escape") return;
      event.preventDefault();
      close();
    }
    const listening = new AbortController();
    const { signal } = listening;
    addEventListener("resize", place, { signal });
    document.addEventListener("pointerdown", closeIfOutside, { signal });
    document.addEventListener("focusin", closeIfOutside, { signal });
    document.addEventListener("keydown", closeOnEscape, { signal });
    return () => listening.abort();
  }, [open]);

  return (
    <>
      <button type="button" ref={button} class={look} aria-expanded={open} onClick={() => setOpen(!open)}>
        {label}
        {drops && <Icon name="down" />}
      </button>
      {open && (
        <div
          ref={panel}
          class="menu"
          role="dialog"
          aria-label={name}
          tabIndex={-1}
          style={{ "--width": `${width}rem` }}
          onKeyDown={moveAmongItems}
        >
          {children(close)}
        </div>
      )}
    </>
  );
}

/** The stylesheet keeps the panel within the window. */
function placeUnder(button: HTMLElement, panel: HTMLElement) {
  const { left, bottom } = button.getBoundingClientRect();
  panel.style.setProperty("--left", `${left}px`);
  panel.style.setProperty("--below", `${bottom}px`);
}

function moveAmongItems(event: KeyboardEvent) {
  const direction = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  const items = [...(event.currentTarget as HTMLElement).querySelectorAll<HTMLElement>(".item")];
  const at = items.indexOf(event.target as HTMLElement);
  if (direction === undefined || at < 0) return;
  event.preventDefault();
  items.at((at + direction) % items.length)?.focus();
}

interface ItemProps {
  title: ComponentChildren;
  detail?: ComponentChildren;
  current?: boolean;
  onClick: () => void;
}

export function Item({ title, detail, current, onClick }: ItemProps) {
  return (
    <button type="button" class="item" aria-current={current} onClick={onClick}>
      <span class="item-title">{title}</span> {detail && <span class="item-detail">{detail}</span>}
    </button>
  );
}
