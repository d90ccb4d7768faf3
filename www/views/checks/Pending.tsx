import type { Problem } from "../../protocol";
import { Prose } from "../kit";

export interface InquiryProps {
  check: number;
}

/** In place of an inquiry's answer: what is being done, or why it could not be. */
export function Pending({ problem, text }: { problem: Problem | undefined; text: string }) {
  return (
    <p class="caption">
      <Prose text={problem?.message ?? text} />
    </p>
  );
}
