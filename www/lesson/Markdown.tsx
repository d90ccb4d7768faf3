/** A lesson's prose. The analyser has made a tree of it whose leaves are text, so nothing in it becomes markup. */

import { h } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import temml from "temml";
import "temml/dist/Temml-Local.css";
import type { LessonBlock, LessonInline } from "../protocol";
import { Listing } from "./Listing";

/** It leaves programs and questions to its caller. */
export function Markdown({ blocks }: { blocks: LessonBlock[] }) {
  return <>{blocks.map(drawBlock)}</>;
}

function drawBlock(block: LessonBlock) {
  switch (block.kind) {
    case "heading":
      // The page's own `h1` is Nabla's name.
      return h(`h${Math.min(Math.max(block.level, 2), 4)}`, null, drawAll(block.content));
    case "paragraph":
      return <p>{drawAll(block.content)}</p>;
    case "code":
      return <pre>{block.text}</pre>;
    case "definition":
      return <Listing source={block.text} />;
    case "quote":
      return <blockquote>{block.blocks.map(drawBlock)}</blockquote>;
    case "list": {
      const items = block.items.map((item) => <li>{item.map(drawBlock)}</li>);
      return block.start === null ? <ul>{items}</ul> : <ol start={block.start}>{items}</ol>;
    }
    case "table": {
      const rows = block.rows.map((cells, row) => (
        <tr>
          {cells.map((cell, column) =>
            h(row === 0 ? "th" : "td", { style: { textAlign: block.alignments[column] } }, drawAll(cell)),
          )}
        </tr>
      ));
      return (
        <table class="prose-table">
          <thead>{rows[0]}</thead>
          <tbody>{rows.slice(1)}</tbody>
        </table>
      );
    }
    case "rule":
      return <hr />;
    case "program":
    case "question":
      return null;
  }
}

const drawAll = (content: LessonInline[]) => <>{content.map(drawInline)}</>;

function drawInline(inline: LessonInline) {
  switch (inline.kind) {
    case "text":
      return inline.text;
    case "code":
      return <code>{inline.text}</code>;
    case "maths":
      return <Formula tex={inline.tex} display={inline.display} />;
    case "emphasis":
      return <em>{drawAll(inline.content)}</em>;
    case "strong":
      return <strong>{drawAll(inline.content)}</strong>;
    case "link":
      return (
        <a
          href={inline.address}
          target={inline.address.startsWith("#") ? undefined : "_blank"}
          rel="noopener noreferrer"
        >
          {drawAll(inline.content)}
        </a>
      );
    case "break":
      return <br />;
  }
}

function Formula({ tex, display }: { tex: string; display: boolean }) {
  const host = useRef<HTMLSpanElement>(null);
  useLayoutEffect(() => {
    if (!host.current) return;
    try {
      // Without trust, Temml refuses the commands that make links, images or attributes.
      temml.render(tex, host.current, { displayMode: display, throwOnError: true, trust: false, maxSize: [20, 400] });
    } catch (error) {
      const code = document.createElement("code");
      code.className = "bad-formula";
      code.textContent = `$${tex}$`;
      code.title = error instanceof Error ? error.message : String(error);
      host.current.replaceChildren(code);
    }
  }, [tex, display]);
  return <span ref={host} class={display ? "formula display" : "formula"} />;
}
