import { useState } from "preact/hooks";

const LEAST = 25;
const MOST = 75;

/** Shares its parent's width between two panes, by drag or by the arrow keys. */
export function Divider() {
  const [share, setShare] = useState(50);
  function resize(divider: HTMLElement, percent: number) {
    const kept = Math.round(Math.max(LEAST, Math.min(percent, MOST)));
    divider.parentElement?.style.setProperty("--share", `${kept}%`);
    setShare(kept);
  }
  return (
    <div
      class="divider"
      role="separator"
      tabIndex={0}
      aria-label="Width of the editor"
      aria-orientation="vertical"
      aria-valuemin={LEAST}
      aria-valuemax={MOST}
      aria-valuenow={share}
      onPointerDown={(event) => {
        event.preventDefault();
        event.currentTarget.setPointerCapture(event.pointerId);
      }}
      onPointerMove={({ currentTarget, pointerId, clientX }) => {
        if (currentTarget.hasPointerCapture(pointerId)) resize(currentTarget, (100 * clientX) / innerWidth);
      }}
      onKeyDown={(event) => {
        const change = { ArrowLeft: -5, ArrowRight: 5 }[event.key];
        if (change === undefined) return;
        event.preventDefault();
        resize(event.currentTarget, share + change);
      }}
    />
  );
}
