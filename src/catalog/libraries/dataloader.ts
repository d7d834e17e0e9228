import { type CatalogEntry, fromPackage } from "../entry.js";

export const dataloader: CatalogEntry = {
  name: "dataloader",
  covers: "keys that are objects, but for `cacheKeyFn`, `cacheMap` and `cache`",
  packages: ["dataloader"],
  tried: 2,
  policies: [
    {
      container: fromPackage("dataloader")("DataLoader"),
      parameter: "K",
      identity: "primitive",
      unless: { argument: ["options.cacheKeyFn", "options.cacheMap", "options.cache"] },
    },
  ],
};
