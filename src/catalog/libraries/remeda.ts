import { type CatalogEntry, fromPackage } from "../entry.js";

export const remeda: CatalogEntry = {
  name: "remeda",
  covers: "`clone`, which gives what is not a plain object to `structuredClone`",
  packages: ["remeda"],
  tried: 2,
  policies: [
    {
      container: fromPackage("remeda")("clone"),
      parameter: "data",
      plain: { base: "clone", admits: ["function", "symbol"] },
      receiver: "typed",
    },
  ],
};
