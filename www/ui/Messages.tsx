import { notice } from "../state/notice";
import { uncopied } from "../state/transfer";
import { capitalised } from "./words";
import { Dialog } from "./Dialog";
import { IconButton } from "./Icon";
import { Prose } from "./Maths";

/** What the page has to say about itself. */
export function Messages() {
  const shown = notice.value;
  return (
    <>
      <div class="notices" role="status" aria-label="Notices">
        {shown && (
          <div class={shown.warning ? "notice warning" : "notice"}>
            <p>
              <Prose text={capitalised(shown.text)} />
            </p>
            {shown.warning && <IconButton icon="close" label="Dismiss" onClick={() => (notice.value = null)} />}
          </div>
        )}
      </div>
      {uncopied.value !== null && (
        <Dialog title="Copy by hand" onClose={() => (uncopied.value = null)}>
          <p>The browser did not allow the page to use the clipboard. The text is selected: copy it from here.</p>
          <textarea
            readOnly
            autofocus
            rows={6}
            aria-label="Text to copy"
            value={uncopied.value}
            onFocus={(event) => event.currentTarget.select()}
          />
        </Dialog>
      )}
    </>
  );
}
