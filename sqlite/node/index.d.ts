/** A Database of better-sqlite3, or a DatabaseSync of node:sqlite made with allowExtension: true. */
export interface Connection {
  loadExtension(path: string): unknown;
}

/** Gives the connection all of stern's functions. */
export function load(db: Connection): void;

/** The extension's file, for a driver that loads it some other way. */
export function loadablePath(): string;
