import { type CatalogEntry, fromPackage } from "../entry.js";
import { FOR_STORAGE } from "../profiles.js";

export const idb: CatalogEntry = {
  name: "idb",
  covers: "`put`, `add` and `update` on databases, stores and cursors",
  packages: ["idb"],
  tried: 8,
  policies: [
    {
      container: fromPackage("idb")("IDBPDatabase", "IDBPObjectStore", "IDBPCursor"),
      member: ["put", "add", "update"],
      label: "IndexedDB",
      parameter: "value",
      plain: FOR_STORAGE,
      receiver: "typed",
    },
  ],
};
