import { type CatalogEntry, fromPackage } from "../entry.js";

export const tinyqueue: CatalogEntry = {
  name: "tinyqueue",
  covers: "`TinyQueue`",
  packages: ["tinyqueue"],
  tried: 3,
  policies: [
    {
      container: fromPackage("tinyqueue")("TinyQueue"),
      parameter: "T",
      comparator: "compare",
      tests: "negative",
    },
  ],
};
