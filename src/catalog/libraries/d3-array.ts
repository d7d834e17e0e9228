import { type CatalogEntry, fromPackage } from "../entry.js";

const own = fromPackage("d3-array");
const elements = { parameter: "iterable[]", comparable: "nullish-last" } as const;

/** d3 tells a comparator from a key by `fn.length`, whichever overload the compiler picks. */
const callback = ["comparator", "accessor", "accessors", "accessorOrComparator"];

const byCallback = { ...elements, comparator: callback, key: callback };

export const d3Array: CatalogEntry = {
  name: "d3-array",
  covers:
    "`sort`, `min`, `max`, `extent`, `least`, `greatest` and their `Index` forms, `bisector`, `bisectCenter`, `groupSort`, `rank`, `quickselect`",
  packages: ["d3-array"],
  tried: 3,
  policies: [
    { container: own("min", "max", "extent", "minIndex", "maxIndex"), ...elements, key: "accessor" },
    { container: own("sort", "bisector", "groupSort", "rank"), ...byCallback },
    { container: own("least", "leastIndex"), ...byCallback, tests: "negative" },
    { container: own("greatest", "greatestIndex"), ...byCallback, tests: "positive" },
    {
      container: own("quickselect"),
      parameter: "array[]",
      comparable: "nullish-last",
      comparator: "compare",
    },
    { container: own("bisectCenter"), parameter: "array[]", comparable: "numeric" },
  ],
};
