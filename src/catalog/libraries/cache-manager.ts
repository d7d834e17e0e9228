import { type CatalogEntry, fromPackage } from "../entry.js";

export const cacheManager: CatalogEntry = {
  name: "cache-manager",
  covers: "`set`, `mset` and `wrap` on a cache that is given `stores`",
  packages: ["cache-manager"],
  tried: 7,
  policies: [
    {
      container: fromPackage("cache-manager")("Cache"),
      member: ["set", "mset", "wrap"],
      parameter: ["value", "list[].value", "fnc()"],
      label: "the cache",
      plain: { base: "json", admits: "Buffer" },
      receiver: "alike",
      when: { option: "stores" },
      unless: [
        { option: ["stores.serialize", "stores.serialization"], anyValue: true },
        { calls: ["serialize", "serialization"] },
      ],
    },
  ],
};
