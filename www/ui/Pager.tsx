import { useState } from "preact/hooks";
import { IconButton } from "./Icon";
import { counted } from "./words";

interface PagerProps {
  /** In the plural. */
  what: string;
  first: number;
  size: number;
  total: number;
  onMove: (first: number) => void;
}

/** Moves a window over a long list. A list that fits needs none. */
export function Pager({ what, first, size, total, onMove }: PagerProps) {
  if (total <= size) return null;
  const end = Math.min(first + size, total);
  return (
    <div class="pager">
      <IconButton
        icon="back"
        label={`Earlier ${what}`}
        disabled={first === 0}
        onClick={() => onMove(Math.max(0, first - size))}
      />
      {what} {counted(first + 1)}–{counted(end)} of {counted(total)}
      <IconButton icon="forward" label={`Later ${what}`} disabled={end === total} onClick={() => onMove(end)} />
    </div>
  );
}

/** Where the user has moved a window to; null again once `subject`, which the window follows, changes. */
export function useMoved(subject: unknown): [number | null, (first: number) => void] {
  const [moved, setMoved] = useState<{ first: number; subject: unknown } | null>(null);
  return [moved && moved.subject === subject ? moved.first : null, (first) => setMoved({ first, subject })];
}

/** A window of `size` items that holds item `focus`, unless the user has moved it. */
export function usePage(size: number, total: number, focus: number | null) {
  const [moved, onMove] = useMoved(focus);
  const wanted = moved ?? Math.floor((focus ?? 0) / size) * size;
  return { first: wanted < total ? wanted : 0, size, total, onMove };
}
