/** Links to the scene, the snippet that embeds it, and the offline file. */

import { useEffect, useState } from "preact/hooks";
import { ask } from "../analyser/client";
import type { Link, Reply } from "../protocol";
import { example, link, modeOf, source } from "../state/scene";
import { copy, writeClipboard } from "../state/transfer";
import { Menu } from "../ui/Menu";
import { embedSnippet, isPrivate } from "./addresses";

export const pageAddress = () => location.href.replace(/#.*/s, "");

/** The whole address of a link. It is undefined until the worker has written this very one. */
function useAddress(wanted: Link): Reply<string> | undefined {
  const key = JSON.stringify(wanted);
  const [made, setMade] = useState<{ key: string; reply: Reply<string> }>();
  useEffect(() => {
    void ask("link", wanted).then((reply) =>
      setMade({ key, reply: "ok" in reply ? { ok: pageAddress() + reply.ok } : reply }),
    );
  }, [key]);
  return made?.key === key ? made.reply : undefined;
}

export function ShareMenu() {
  return (
    <Menu label="Share" class="primary" name="Share" width={28}>
      {() => <Share />}
    </Menu>
  );
}

function Share() {
  const reply = useAddress(link.value);
  const embedded = useAddress({ ...link.value, mode: modeOf("embed") });
  const address = reply && "ok" in reply ? reply.ok : "";
  const [copied, setCopied] = useState<boolean | null>(null);
  useEffect(() => {
    if (address !== "" && copied === null) void writeClipboard(address).then(setCopied);
  }, [address]);

  const title = example.value?.title ?? "Abstract interpretation, step by step";
  const snippet = embedded && "ok" in embedded ? embedSnippet(embedded.ok, title, source.value.split("\n").length) : "";
  return (
    <div class="menu-form">
      <div>
        <h2>Link</h2>
        <Copyable name="Link" text={address} />
        <p class="caption" role="status">
          {reply && "error" in reply && reply.error.message}
          {copied === true && "Copied. It opens this program, configuration, step and view."}
          {copied === false && "The browser did not allow the page to use the clipboard: copy the link from the box."}
        </p>
        {isPrivate(location) && (
          <p class="aside">
            Others cannot open this address, which is on your computer. They can paste the link into any copy of Nabla.
            To publish the page, run <code>cargo xtask build</code> and put <code>dist/</code> on any static host, or
            put <code>nabla.html</code> there alone.
          </p>
        )}
      </div>
      <div>
        <h2>Embed in course notes</h2>
        <Copyable name="Snippet" text={snippet} />
      </div>
      <div>
        <h2>Use offline</h2>
        <p class="caption">
          {import.meta.env.MODE === "offline" && location.protocol === "file:" ? (
            "This page is the offline file: copy it anywhere."
          ) : (
            <>
              <a href={import.meta.env.MODE === "offline" ? pageAddress() : "nabla.html"} download="nabla.html">
                Download nabla.html
              </a>
              : the whole playground in one file, which needs no network.
            </>
          )}
        </p>
      </div>
    </div>
  );
}

export function Copyable({ name, text }: { name: string; text: string }) {
  return (
    <div class="copyable">
      <input type="text" readOnly aria-label={name} value={text} onFocus={(event) => event.currentTarget.select()} />
      <button type="button" aria-label={`Copy ${name.toLowerCase()}`} onClick={() => text && void copy(text, name)}>
        Copy
      </button>
    </div>
  );
}

/** From an embedded page to the whole one. */
export function OpenInFull() {
  const reply = useAddress({ ...link.value, mode: modeOf("normal") });
  return (
    <a href={reply && "ok" in reply ? reply.ok : pageAddress()} target="_blank" rel="noopener">
      Open in Nabla
    </a>
  );
}
