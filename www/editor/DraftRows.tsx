import { useState } from "preact/hooks";
import type { Draft, Drafts } from "../state/drafts";
import { IconButton } from "../ui/Icon";
import { Item } from "../ui/Menu";

interface DraftRowsProps {
  drafts: Drafts;
  /** The id of the one that is open. */
  current: string | undefined;
  heading?: string;
  titleOf: (draft: Draft) => string;
  onOpen: (draft: Draft) => void;
}

/** A list of drafts. A deleted one stays in it until it closes, so that a slip can be undone. */
export function DraftRows({ drafts, current, heading, titleOf, onOpen }: DraftRowsProps) {
  const [listed] = useState(() => drafts.list());
  const [deleted, setDeleted] = useState<Draft[]>([]);
  if (listed.length === 0) return null;

  function toggle(draft: Draft) {
    if (deleted.includes(draft)) {
      drafts.put(draft);
      setDeleted(deleted.filter((other) => other !== draft));
    } else {
      drafts.remove(draft.id);
      setDeleted([...deleted, draft]);
    }
  }

  return (
    <section>
      {heading && <h2>{heading}</h2>}
      {listed.map((draft) => {
        const gone = deleted.includes(draft);
        const saved = new Date(draft.saved).toLocaleString([], { dateStyle: "medium", timeStyle: "short" });
        return (
          <div class="item-row draft">
            <Item
              title={gone ? <del>{titleOf(draft)}</del> : titleOf(draft)}
              detail={gone ? "Deleted" : saved}
              current={draft.id === current}
              onClick={() => onOpen(draft)}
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
