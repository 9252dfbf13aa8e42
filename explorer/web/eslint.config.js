import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import typescript from "typescript-eslint";

export default defineConfig(js.configs.recommended, {
  files: ["**/*.ts", "**/*.tsx"],
  extends: [typescript.configs.recommendedTypeChecked],
  languageOptions: { parserOptions: { projectService: true } },
  rules: {
    "@typescript-eslint/explicit-function-return-type": "error",
    "@typescript-eslint/no-floating-promises": [
      "error",
      { allowForKnownSafeCalls: [{ from: "package", package: "node:test", name: ["test", "suite"] }] },
    ],
    // Names come from users' files, and must stay text.
    "no-restricted-syntax": [
      "error",
      "Identifier[name=/^(innerHTML|outerHTML|insertAdjacentHTML)$/]",
      "JSXIdentifier[name='dangerouslySetInnerHTML']",
    ],
  },
});
