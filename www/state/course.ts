/** The built-in course, from `lessons/NN-name.md`. Import it on first use: the first screen does not need it. */

const files = import.meta.glob<string>("../../lessons/*.md", { query: "?raw", import: "default", eager: true });

/** In order. */
export const COURSE = Object.entries(files)
  .sort(([one], [other]) => one.localeCompare(other))
  .map(([path, text]) => ({ name: path.replace(/^.*\/\d+-|\.md$/g, ""), text }));
