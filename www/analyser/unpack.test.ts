import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { unpack } from "./unpack";

const built = (name: string) => readFileSync(new URL(`../wasm/${name}`, import.meta.url));

test("the download unpacks to the module, byte for byte", async () => {
  const module = await unpack(new Blob([built("nabla_bg.wasm.xz")]).stream());
  expect(Buffer.from(module).equals(built("nabla_bg.wasm"))).toBe(true);
});
