import { type CatalogEntry, fromPackage } from "../entry.js";
import { FOR_STORAGE } from "../profiles.js";

export const dexie: CatalogEntry = {
  name: "dexie",
  covers: "`add`, `put` and their bulk forms",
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
  ],
};
