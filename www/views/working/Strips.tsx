/** Each array as a strip of its segments, with their bounds under the seams. */

import type { Strip } from "../../protocol";
import { Maths } from "../kit";
import "./strips.css";

/** Whether a bound is the least or the greatest of several, so that segments need not follow one another. */
const mayBeEmpty = ({ segments }: Strip) => segments.some(({ from, to }) => /(min|max)\(/.test(from + to));

export function Strips({ strips }: { strips: Strip[] }) {
  return (
    <div class="strips">
      {strips.map((strip) => (
        <Row strip={strip} />
      ))}
      {strips.some(mayBeEmpty) && <p class="legend">A segment is empty where its bounds meet or cross.</p>}
    </div>
  );
}

function Row({ strip: { name, isOld, segments } }: { strip: Strip }) {
  return (
    <figure class={isOld ? "strip old" : "strip"}>
      <figcaption>
        <var>{name}</var>
        {isOld && " was"}
      </figcaption>
      <ol>
        {segments.map(({ from, to, text, changed }, index) => (
          <li class={text === "" ? "blank" : changed ? "altered" : ""}>
            <span class="cells">
              <Maths text={text || "⊤"} />
            </span>
            <span class="bounds">
              <Maths text={from} />
              {to !== segments[index + 1]?.from && <Maths text={to} />}
            </span>
          </li>
        ))}
      </ol>
    </figure>
  );
}
