import { useRef, useState } from "preact/hooks";
import { newProgram, open, openFile, openLink, saveFile } from "../state/actions";
import { currentDraft, drafts } from "../state/drafting";
import type { Draft } from "../state/drafts";
import { IconButton } from "../ui/Icon";
import { Item, Menu } from "../ui/Menu";

const TITLE_LENGTH = 80;

export function FileMenu() {
  const picker = useRef<HTMLInputElement>(null);
  return (
    <>
      <Menu label="File" drops name="File" width={24}>
        {(close) => {
          const then = (action: () => void) => () => {
            close();
            action();
          };
          return (
            <>
              <Item title="New program" onClick={then(startProgram)} />
              <Item title="Open a file…" onClick={then(() => picker.current?.click())} />
              <Item title="Save" onClick={then(() => void saveFile())} />
              <LinkForm onOpened={close} />
              <DraftList onChosen={close} />
            </>
          );
        }}
      </Menu>
      <input
        ref={picker}
        type="file"
        hidden
        onChange={({ currentTarget }) => {
          const file = currentTarget.files?.[0];
          if (file) void openFile(file).then(() => (currentTarget.value = ""));
        }}
      />
    </>
  );
}

function startProgram() {
  newProgram();
  document.querySelector<HTMLElement>(".editor .cm-content")?.focus();
}

function LinkForm({ onOpened }: { onOpened: () => void }) {
  const [text, setText] = useState("");
  async function submit(event: Event) {
    event.preventDefault();
    if (await openLink(text)) onOpened();
  }
  return (
    <form class="copyable menu-form" onSubmit={(event) => void submit(event)}>
      <input
        type="text"
        aria-label="A link from any copy of Nabla"
        placeholder="A link from any copy of Nabla"
        value={text}
        onInput={(event) => setText(event.currentTarget.value)}
      />
      <button type="submit">Open link</button>
    </form>
  );
}

function DraftList({ onChosen }: { onChosen: () => void }) {
  const [listed] = useState(() => drafts.list());
  // A deleted draft stays in the list until the menu closes, so that a slip can be undone.
  const [deleted, setDeleted] = useState<Draft[]>([]);
  if (listed.length === 0) return null;

  function toggle(draft: Draft) {
    if (deleted.includes(draft)) drafts.put(draft);
    else drafts.remove(draft.id);
    setDeleted(deleted.includes(draft) ? deleted.filter((other) => other !== draft) : [...deleted, draft]);
  }

  return (
    <section>
      <h2>Drafts in this browser</h2>
      {listed.map((draft) => {
        const title = draft.fileName ?? draft.source.trim().slice(0, TITLE_LENGTH).replace(/\s+/g, " ");
        const gone = deleted.includes(draft);
        return (
          <div class="item-row draft">
            <Item
              title={gone ? <del>{title}</del> : title}
              detail={
                gone ? "Deleted" : new Date(draft.saved).toLocaleString([], { dateStyle: "medium", timeStyle: "short" })
              }
              current={draft.id === currentDraft.value?.id}
              onClick={() => {
                onChosen();
                open(draft, draft);
              }}
            />
            <IconButton
              icon={gone ? "back" : "close"}
              label={gone ? "Undo" : "Delete this draft"}
              onClick={() => toggle(draft)}
            />
          </div>
        );
      })}
    </section>
  );
}
