/** The offline page with a lesson inside, as one file. */

import { warn } from "../state/notice";
import { download } from "../state/transfer";

export async function saveOffline(text: string, fileName: string) {
  const page = import.meta.env.MODE === "offline" ? ownPage() : await fetchedPage();
  if (!page) return warn("The offline file could not be made: nabla.html is not to be had beside this page.");
  const template = page.createElement("template");
  template.id = "lesson";
  template.content.append(text);
  page.getElementById("lesson")?.remove();
  page.body.append(template);
  download({ text: `<!doctype html>\n${page.documentElement.outerHTML}`, fileName, mediaType: "text/html" });
}

async function fetchedPage(): Promise<Document | null> {
  try {
    const page = new DOMParser().parseFromString(await (await fetch("nabla.html")).text(), "text/html");
    return page.getElementById("licences") ? page : null;
  } catch {
    return null;
  }
}

/** This page as it was before it started. */
function ownPage(): Document {
  const page = document.cloneNode(true) as Document;
  const app = page.createElement("div");
  app.id = "app";
  page.getElementById("app")?.replaceWith(app);
  for (const name of Object.keys(page.documentElement.dataset)) page.documentElement.removeAttribute(`data-${name}`);
  return page;
}
