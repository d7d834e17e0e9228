import { type CatalogEntry, fromPackage } from "../entry.js";
import { FOR_STORAGE } from "../profiles.js";

export const dexie: CatalogEntry = {
  name: "dexie",
  covers:
    "`add`, `put`, their bulk forms, and the changes given to `update`, `upsert`, `bulkUpdate` and `modify`",
  packages: ["dexie"],
  tried: 4,
  policies: [
    {
      container: fromPackage("dexie")("Table"),
      member: ["add", "put", "bulkAdd", "bulkPut"],
      parameter: ["item", "items"],
      label: "IndexedDB",
      plain: FOR_STORAGE,
      receiver: "untyped",
      unless: { calls: "hook", with: "creating" },
    },
    {
      container: fromPackage("dexie")("Table", "Collection"),
      member: ["update", "upsert", "modify", "bulkUpdate"],
      parameter: ["changes", "keysAndChanges[].changes"],
      label: "IndexedDB",
      // A function makes the changes by itself.
      plain: { ...FOR_STORAGE, admits: "PropModification", whole: { admits: "function" } },
      receiver: "untyped",
      unless: { calls: "hook", with: "updating" },
    },
  ],
};
