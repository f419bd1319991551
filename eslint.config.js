import js from "@eslint/js";
import globals from "globals";

const page = ["server/web/page/**"];

export default [
  { ignores: ["build*/"] },
  js.configs.recommended,
  { rules: { eqeqeq: "error", "no-var": "error", "prefer-const": "error" } },
  { ignores: page, languageOptions: { globals: globals.node } },
  { files: [...page, "tests/browser/**"], languageOptions: { globals: globals.browser } },
  {
    files: page,
    rules: {
      "no-restricted-properties": [
        "error",
        ...["innerHTML", "outerHTML", "insertAdjacentHTML"].map((property) => ({
          property,
          message: "Names and messages must stay text. Use dom.js.",
        })),
      ],
    },
  },
];
