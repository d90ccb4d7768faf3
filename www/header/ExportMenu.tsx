import { useState } from "preact/hooks";
import { ask } from "../analyser/client";
import type { ExportFormat } from "../protocol";
import { upToDate } from "../state/analysis";
import { orWarn } from "../state/notice";
import { step } from "../state/scene";
import { copy, download, pictureOffers, type Offer } from "../state/transfer";
import { Menu } from "../ui/Menu";

function offer(label: string, format: ExportFormat, table: boolean): Offer {
  return { label, make: () => ask("export", { format, table, step: step.value }).then(orWarn) };
}

const documents = (table: boolean) => [
  offer("LaTeX", "latex", table),
  offer("Markdown", "markdown", table),
  offer("CSV", "csv", table),
];

export function ExportMenu() {
  const [toClipboard, setToClipboard] = useState(false);
  const rows: [string, Offer[]][] = [
    ["Annotated program", documents(false)],
    ["Table of iterates", documents(true)],
    ["This picture", pictureOffers.value],
    ["For other tools", [offer("JSON", "json", true), offer("DOT", "dot", false), offer("SMT-LIB", "smt2", false)]],
  ];

  async function deliver({ label, make }: Offer) {
    const file = await make();
    if (file && toClipboard) await copy(file.text, label);
    else if (file) download(file);
  }

  return (
    <Menu label="Export" name="Export" width={25}>
      {() =>
        upToDate.value ? (
          <div class="menu-form">
            {rows.map(([title, offers]) => (
              <div role="group" aria-label={title}>
                <h2>{title}</h2>
                <div class="actions">
                  {offers.map((offer) => (
                    <button type="button" onClick={() => void deliver(offer)}>
                      {offer.label}
                    </button>
                  ))}
                  {offers.length === 0 && <p class="caption">Open Graph, Plot or Lattice for SVG and TikZ.</p>}
                </div>
              </div>
            ))}
            <label class="tick">
              <input type="checkbox" checked={toClipboard} onChange={() => setToClipboard(!toClipboard)} />
              Copy to the clipboard instead of saving a file
            </label>
            {step.value !== null && <p class="caption">The program and the table are as at step {step.value}.</p>}
          </div>
        ) : (
          <p class="menu-form">There is no result to export yet.</p>
        )
      }
    </Menu>
  );
}
