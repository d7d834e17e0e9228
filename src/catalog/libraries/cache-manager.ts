import { type CatalogEntry, fromPackage } from "../entry.js";
import { IN_MEMORY } from "./keyv.js";

export const cacheManager: CatalogEntry = {
  name: "cache-manager",
  covers: "`set`, `mset` and `wrap` on a cache with `stores` that serialise",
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
      when: {
        option: "stores",
        notMadeBy: "createKeyv",
        from: [...IN_MEMORY, "cache-manager", "@nestjs/cache-manager"],
      },
      unless: [
        {
          option: ["stores.serialize", "stores.serialization"],
          anyValue: true,
          isNot: "JSON.stringify",
          from: ["cache-manager", "@nestjs/cache-manager"],
        },
        { calls: ["serialize", "serialization"], isNot: "JSON.stringify", from: "keyv" },
      ],
    },
  ],
};
