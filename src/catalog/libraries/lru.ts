import { type CatalogEntry, fromPackage } from "../entry.js";

const cache = fromPackage("lru-cache")("LRUCache");
const quick = fromPackage("quick-lru")("QuickLRU");

export const lruCache: CatalogEntry = {
  name: "lru-cache",
  covers: "the keys of lookups, which are compared by identity",
  packages: ["lru-cache"],
  tried: 11,
  policies: [
    {
      container: cache,
      member: ["get", "has", "peek", "delete", "fetch", "forceFetch", "memo", "info", "getRemainingTTL"],
      parameter: ["k", "key"],
      identity: true,
    },
  ],
  // A read reorders a cache.
  types: [{ type: cache, iteration: "unspecified" }],
};

export const quickLru: CatalogEntry = {
  name: "quick-lru",
  covers: "the keys of lookups, which are compared by identity",
  packages: ["quick-lru"],
  tried: 8,
  policies: [
    {
      container: quick,
      member: ["get", "has", "peek", "delete", "expiresIn"],
      parameter: "key",
      identity: true,
    },
  ],
  types: [{ type: quick, iteration: "unspecified" }],
};
