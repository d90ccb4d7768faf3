/**
 * Compresses the analyser for download, at the zstd level given, since a plain static host compresses nothing.
 * The name ends in `.bin`, which every host serves as it is: IIS refuses an extension that it does not know.
 */

import { readFileSync, writeFileSync } from "node:fs";
import process from "node:process";
import { URL } from "node:url";
import { Zstd } from "@hpcc-js/wasm-zstd";

const wasm = new URL("../www/wasm/", import.meta.url);
const zstd = await Zstd.load();
const module = readFileSync(new URL("nabla_bg.wasm", wasm));
writeFileSync(new URL("analyser.bin", wasm), zstd.compress(module, Number(process.argv[2])));
