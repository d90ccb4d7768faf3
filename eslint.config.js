import js from "@eslint/js";
import { defineConfig, globalIgnores } from "eslint/config";
import typescript from "typescript-eslint";

export default defineConfig(
  globalIgnores(["dist", "npm/built", "target", "www/wasm", "www/protocol"]),
  js.configs.recommended,
  typescript.configs.strict,
  {
    rules: {
      eqeqeq: ["error", "always", { null: "ignore" }],
      // A program is always shown as text, never as markup.
      "no-restricted-syntax": [
        "error",
        { selector: "JSXAttribute[name.name='dangerouslySetInnerHTML']", message: "Render text, not markup." },
        { selector: "AssignmentExpression[left.property.name=/^(inner|outer)HTML$/]", message: "Set textContent." },
      ],
    },
  },
  {
    files: ["www/views/*/*"],
    rules: {
      "no-restricted-imports": [
        "error",
        { patterns: [{ regex: "^\\.\\./(?!kit$|\\.\\./(protocol$|picture/))", message: "Take it from ../kit." }] },
      ],
    },
  },
);
