/** Light or dark: the system's choice, until the user makes one. */

import { effect, signal } from "@preact/signals";

const KEY = "nabla.theme";
const system = matchMedia("(prefers-color-scheme: dark)");

export const dark = signal((stored() ?? (system.matches ? "dark" : "light")) === "dark");

system.addEventListener("change", () => {
  if (stored() === null) dark.value = system.matches;
});
effect(() => {
  document.documentElement.dataset.theme = dark.value ? "dark" : "light";
});

export function toggleTheme() {
  dark.value = !dark.value;
  try {
    if (dark.value === system.matches) localStorage.removeItem(KEY);
    else localStorage.setItem(KEY, dark.value ? "dark" : "light");
  } catch {
    // Without storage the choice lasts as long as the tab.
  }
}

function stored(): string | null {
  try {
    return localStorage.getItem(KEY);
  } catch {
    return null;
  }
}
