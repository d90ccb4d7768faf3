/**
 * What a view is, and all that it may use of the rest of the page, beside `protocol/` and `picture/`.
 * Reading a signal's `value` while drawing follows it.
 */

import type { ComponentType } from "preact";
import type { Outline } from "../protocol";

export { DomainMenu } from "../options/DomainMenu";
export { MoreMenu } from "../options/MoreMenu";
export { settingsOf } from "../options/settings";
export { setOptions } from "../state/actions";
export { toggleSplit } from "../state/split";
export { activePoint, runMoment } from "../state/frame";
export { orWarn } from "../state/notice";
export { useAnswer } from "../state/query";
export { compared, layout, predicting, program, selectedPoint, step, togglePoint } from "../state/scene";
export { goTo } from "../stepping/moves";
export { Calculation } from "../ui/Calculation";
export { Empty } from "../ui/Empty";
export { useFit } from "../ui/fit";
export { byInterest, cut, foldOrCut } from "../ui/fold";
export { IconButton } from "../ui/Icon";
export { Derivation, LineCells, Maths, OPERATORS, OperatorSign, Prose, Tokens } from "../ui/Maths";
export { Pager, useMoved, usePage } from "../ui/Pager";
export { PointBadge } from "../ui/PointBadge";
export { reveal, shift } from "../ui/reveal";
export { VerdictLabel, VERDICTS } from "../ui/Verdict";
export { counted } from "../ui/words";

export interface ViewProps {
  outline: Outline;
}

export interface View {
  /** In lower case, it is the view's name in links. */
  title: string;
  Component: ComponentType<ViewProps>;
  /** Follows the title on the tab. */
  Badge?: ComponentType<ViewProps>;
  /** It shows the result whatever the step, so Predict hides it. */
  showsResult?: boolean;
  /** It takes the whole pane and does its own scrolling. */
  fills?: boolean;
}

/** Moves the focus to the pane around the view, where the arrow keys step. */
export function focusPane() {
  document.getElementById("view")?.focus({ preventScroll: true, focusVisible: false } as FocusOptions);
}
