import { type CatalogEntry, fromPackage } from "../entry.js";

export const nodeRedis: CatalogEntry = {
  name: "node-redis",
  covers: "the fields of `hSet`, behind the cast that gets them past its types",
  packages: ["@redis/client"],
  tried: 6,
  policies: [
    {
      container: fromPackage("@redis/client")("*"),
      member: ["hSet", "HSET"],
      parameter: "args",
      label: "node-redis",
      plain: {
        base: "text",
        admits: "Buffer",
        rejects: { throws: ["class", "null", "undefined", "bigint", "boolean"] },
        whole: { admits: "Map" },
        otherwise: "throws",
      },
      behindCasts: true,
    },
  ],
};
