import { signal } from "@preact/signals";
import { catalog } from "../state/scene";
import { download } from "../state/transfer";
import { Dialog } from "../ui/Dialog";
import { Prose } from "../ui/Maths";
import { TOPICS } from "./topics";
import "./help.css";

export const helpOpen = signal(false);

export function Help() {
  if (!helpOpen.value) return null;
  return (
    <Dialog title="Help" onClose={() => (helpOpen.value = false)}>
      <div class="help">
        {TOPICS.map(({ title, lead, entries }) => (
          <section>
            <h3>{title}</h3>
            <p>
              <Prose text={lead} />
            </p>
            <dl>
              {entries.map(([term, meaning]) => (
                <>
                  <dt>
                    <Prose text={term} />
                  </dt>
                  <dd>
                    <Prose text={meaning} />
                  </dd>
                </>
              ))}
            </dl>
          </section>
        ))}
        <p class="caption">
          Nabla {catalog.value.version}. It runs in your browser: your program is sent nowhere. <Licences />
        </p>
      </div>
    </Dialog>
  );
}

/** The build writes the notices beside the page, or into the offline file. */
function Licences() {
  const text = document.querySelector<HTMLTemplateElement>("template#licences")?.content.textContent;
  if (!text) {
    return (
      <a href="licenses.txt" target="_blank">
        Licences
      </a>
    );
  }
  return (
    <button
      type="button"
      class="link"
      onClick={() => download({ text, fileName: "licenses.txt", mediaType: "text/plain" })}
    >
      Licences
    </button>
  );
}
