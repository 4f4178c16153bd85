// Loads the stern extension that this package carries.
"use strict";

const path = require("node:path");

/** @type {typeof import("./index.d.ts").loadablePath} */
function loadablePath() {
  return path.join(__dirname, process.platform === "darwin" ? "stern.dylib" : "stern.so");
}

/** @type {typeof import("./index.d.ts").load} */
function load(db) {
  db.loadExtension(loadablePath());
}

module.exports = { load, loadablePath };
