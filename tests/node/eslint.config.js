// Copied beside the installed tools, so that it can find them.
const js = require("@eslint/js");

module.exports = [
  js.configs.recommended,
  { languageOptions: { sourceType: "commonjs", globals: { __dirname: false, process: false } } },
];
