import { type CatalogEntry, fromPackage } from "../entry.js";

export const ioredis: CatalogEntry = {
  name: "ioredis",
  covers: "the fields of `hset` and `hmset`",
  packages: ["ioredis"],
  tried: 5,
  policies: [
    {
      container: fromPackage("ioredis")("RedisCommander"),
      member: ["hset", "hmset"],
      parameter: ["object", "map"],
      label: "ioredis",
      plain: "text",
      behindCasts: true,
    },
  ],
};
