import { type CatalogEntry, fromPackage } from "../entry.js";
import { FOR_STORAGE } from "../profiles.js";

export const dexie: CatalogEntry = {
  name: "dexie",
  covers: "`add`, `put`, their bulk forms, and the changes given to `update`",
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
      container: fromPackage("dexie")("Table"),
      member: "update",
      parameter: "changes",
      label: "IndexedDB",
      // A function makes the changes by itself.
      plain: { ...FOR_STORAGE, whole: { admits: "function" } },
      receiver: "untyped",
      unless: { calls: "hook", with: "updating" },
    },
  ],
};
