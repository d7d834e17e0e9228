import { test } from "vitest";

import { expectMarks } from "../support/marks.js";
import { createProject } from "../support/project.js";

const FILES = {
  "codec.ts": `export function encode<T>(value: T) { return JSON.stringify(value); }
    export function load() { return new Map<string, number>(); }
    export const tags = new Set<string>();
    export class Archive { static pack<T>(value: T) { return JSON.stringify(value); } }`,
  "barrel.ts": 'export * from "./codec.js"; export { encode as write } from "./codec.js";',
  "listed.ts": "const shelf = { stow<T>(value: T) { return JSON.stringify(value); } }; export { shelf };",
  "default.ts": "export default { put<T>(value: T) { return JSON.stringify(value); } };",
  "augmented.ts": `import "./codec.js";
    declare global { interface Ledger {
      /** @constraint T allow string */
      enter<T>(value: T): void;
    } }`,
};

const project = createProject({ files: FILES });

test("a namespace import leads to the module's exports unless it is hidden", () => {
  expectMarks(
    project,
    `import * as kit from "./barrel.js"; import { Archive } from "./codec.js";
    declare const map: Map<string, number>;
    kit.encode(map); //! emptied
    kit.write(map); //! emptied
    JSON.stringify(kit.load()); //! emptied
    JSON.stringify(kit.tags); //! emptied
    kit.Archive.pack(map); //! emptied
    Archive.pack(map); //! emptied
    { class kit { static encode(value: unknown) { return value; } static tags = ["a"]; }
      kit.encode(map); JSON.stringify(kit.tags); }
    { const kit = { encode: (value: unknown) => value, load: () => 1 };
      kit.encode(map); JSON.stringify(kit.load()); }`,
  );
});

test("a method is followed out of its module in every way that it can leave", () => {
  expectMarks(
    project,
    `import { shelf } from "./listed.js"; import stasher from "./default.js";
    declare const map: Map<string, number>, ledger: Ledger;
    shelf.stow(map); //! emptied
    stasher.put(map); //! emptied
    ledger.enter(1); //! notAllowed
    const local = { keepSafe<T>(value: T) { return JSON.stringify(value); } };
    local.keepSafe(map); //! emptied`,
  );
});
