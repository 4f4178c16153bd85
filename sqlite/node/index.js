// Loads the stern extension that this package carries.
"use strict";

const fs = require("node:fs");
const path = require("node:path");

/** @type {typeof import("./index.d.ts").loadablePath} */
function loadablePath() {
  const file = path.join(__dirname, process.platform === "darwin" ? "stern.dylib" : "stern.so");
  if (!fs.existsSync(file)) {
    throw new Error(
      `sqlite-stern: ${file} is not there. The package must be left out of a bundle: ` +
        "give esbuild --external:sqlite-stern, or list it among webpack's or Rollup's externals.",
    );
  }
  return file;
}

/** @type {typeof import("./index.d.ts").load} */
function load(db) {
  db.loadExtension(loadablePath());
}

module.exports = { load, loadablePath };
