/** Whether an address leads somewhere else, or nowhere, on another person's computer. */
export function isPrivate({ protocol, hostname }: Pick<URL, "protocol" | "hostname">): boolean {
  return protocol === "file:" || /^(.+\.)?localhost$|^127(\.\d+){3}$|^0\.0\.0\.0$|^\[::1?\]$/.test(hostname);
}

/** An `<iframe>` tall enough for a program of so many lines. */
export function embedSnippet(address: string, title: string, lines: number): string {
  const height = Math.min(720, Math.max(440, 180 + 36 * lines));
  const style = `width: 100%; height: ${height}px; border: 1px solid #8886; border-radius: 6px`;
  return `<iframe src="${escaped(address)}" title="${escaped(title)}" style="${style}" loading="lazy"></iframe>`;
}

function escaped(text: string): string {
  return text.replaceAll("&", "&amp;").replaceAll('"', "&quot;").replaceAll("<", "&lt;");
}
