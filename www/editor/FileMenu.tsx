import { useRef, useState } from "preact/hooks";
import { openFiles } from "../files";
import { withLessons } from "../lesson/load";
import { newProgram, open, openLink, saveFile } from "../state/actions";
import { currentDraft, drafts } from "../state/drafting";
import type { Draft } from "../state/drafts";
import { Item, Menu } from "../ui/Menu";
import { DraftRows } from "./DraftRows";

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
              <Item
                title="Add this scene to a lesson"
                onClick={then(() => void withLessons(({ addScene }) => addScene()))}
              />
              <LinkForm onOpened={close} />
              <DraftRows
                drafts={drafts}
                current={currentDraft.value?.id}
                heading="Drafts in this browser"
                titleOf={titleOf}
                onOpen={(draft) => {
                  close();
                  open(draft, draft);
                }}
              />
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
          if (file) void openFiles([file]).then(() => (currentTarget.value = ""));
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

function titleOf({ fileName, source }: Draft): string {
  return fileName ?? source.trim().slice(0, TITLE_LENGTH).replace(/\s+/g, " ");
}
