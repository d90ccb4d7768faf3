import type { ComponentChildren } from "preact";
import { useId, useLayoutEffect, useRef, useState } from "preact/hooks";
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

/** A button that opens a panel. The browser's popover closes it on Escape or a click outside, and returns the focus. */
export function Menu({ label, name, class: look = "quiet", drops, width, children }: MenuProps) {
  const id = useId();
  const button = useRef<HTMLButtonElement>(null);
  const panel = useRef<HTMLDivElement>(null);
  const [open, setOpen] = useState(false);

  useLayoutEffect(() => {
    if (!open) return;
    const place = () => button.current && panel.current && placeUnder(button.current, panel.current);
    place();
    addEventListener("resize", place);
    return () => removeEventListener("resize", place);
  }, [open]);

  return (
    <>
      <button type="button" ref={button} class={look} popovertarget={id} aria-expanded={open}>
        {label}
        {drops && <Icon name="down" />}
      </button>
      <div
        ref={panel}
        id={id}
        popover="auto"
        class="menu"
        role="dialog"
        aria-label={name}
        style={{ "--width": `${width}rem` }}
        onBeforeToggle={(event) => setOpen(event.newState === "open")}
        onToggle={() => reveal(panel.current, "[aria-current=true]")}
        onKeyDown={moveAmongItems}
      >
        {open && children(() => panel.current?.hidePopover())}
      </div>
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
