import { type CatalogEntry, fromPackage } from "../entry.js";

const own = fromPackage("remeda");
const elements = { parameter: "data[]", comparable: true } as const;

export const remeda: CatalogEntry = {
  name: "remeda",
  covers:
    "`clone`, which gives what is not a plain object to `structuredClone`; `sort`, `sortBy` and the others that take its rules, the `sortedIndex` family, `unique` and `uniqueBy`",
  packages: ["remeda"],
  tried: 2,
  policies: [
    {
      container: own("clone"),
      parameter: "data",
      plain: { base: "clone", admits: "function", instances: "clone" },
      receiver: "typed",
    },
    {
      container: own("sortBy", "firstBy", "nthBy", "rankBy", "takeFirstBy", "dropFirstBy"),
      ...elements,
      // A rule is a key, or a key and a direction.
      key: ["sortRules", "sortRules.0", "rules", "rules.0"],
    },
    { container: own("sort"), ...elements, comparator: ["comparator", "cmp"] },
    {
      container: own("sortedIndex", "sortedLastIndex", "sortedIndexBy", "sortedLastIndexBy"),
      ...elements,
      key: "valueFunction",
    },
    { container: own("unique"), parameter: "data[]", identity: true },
    { container: own("uniqueBy"), parameter: "keyFunction()", identity: true },
  ],
};
