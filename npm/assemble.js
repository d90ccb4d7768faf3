/** Writes npm/built/ from www/wasm/: the module inlined, its glue, and the type of the options in its catalog. */

import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { URL } from "node:url";
import { ask, initSync } from "../www/wasm/nabla.js";

/** @import { Catalog, OptionInfo } from "../www/protocol" */

const wasm = new URL("../www/wasm/", import.meta.url);
const built = new URL("built/", import.meta.url);
const module = readFileSync(new URL("nabla_bg.wasm", wasm));
initSync({ module });
/** @type {Catalog} */
const catalog = ask("catalog", {}).ok;

/** @param {string[]} values */
function union(values) {
  return values.flatMap((value) => [JSON.stringify(value), ...(/^\d+$/.test(value) ? [value] : [])]).join(" | ");
}

/** @param {OptionInfo} option */
function typeOf({ name, control }) {
  if (name === "domain") return "Name | readonly Name[] | `${Name},${string}`";
  switch (control.kind) {
    case "choice":
      return union(control.values);
    case "count":
      return "number | `${number}`";
    case "flag":
      return 'boolean | "true" | "false"';
    case "text":
      if (control.placeholder.includes(",")) return "string | number | readonly (string | number)[]";
      return control.placeholder.split("|").includes("N") ? "string | number" : "string";
  }
}

/** @param {OptionInfo} option */
function field(option) {
  const comment = option.help + (option.default && ` Default: \`${option.default}\`.`);
  return `  /** ${comment} */\n  "${option.name}"?: ${typeOf(option)} | undefined;\n`;
}

const options = `type Domain = ${union(catalog.groups.flatMap(({ domains }) => domains.map(({ name }) => name)))};

/** The options of the command line, without their dashes. \`Name\` is what a domain may be called. */
export interface Options<Name extends string = Domain> {
${catalog.options.map(field).join("")}  /** Adds the iterates to the report. */
  trace?: boolean | undefined;
}
`;

mkdirSync(built, { recursive: true });
for (const name of ["nabla.js", "nabla.d.ts"]) copyFileSync(new URL(name, wasm), new URL(name, built));
writeFileSync(new URL("module.js", built), `export default "${module.toString("base64")}";\n`);
writeFileSync(new URL("options.d.ts", built), options);
