import { builtinNamesOf } from "../compiler/platform.js";
import { type CatalogEntry, fromLib } from "./entry.js";

export const arraySort: CatalogEntry = {
  name: "array-sort",
  covers: "`sort` and `toSorted` on arrays, and comparators given to typed arrays",
  policies: [
    {
      container: fromLib("Array", "ReadonlyArray"),
      member: ["sort", "toSorted"],
      parameter: "this[]",
      comparable: "text",
      comparator: "compareFn",
    },
    {
      container: fromLib(...builtinNamesOf("typedArray")),
      member: ["sort", "toSorted"],
      parameter: "this[]",
      comparable: "nullish-last",
      comparator: "compareFn",
    },
  ],
};

export const mapGroupBy: CatalogEntry = {
  name: "map-group-by",
  covers: "the keys of `Map.groupBy`",
  policies: [
    {
      container: fromLib("Map"),
      member: "groupBy",
      label: "`Map.groupBy`",
      parameter: "keySelector()",
      identity: true,
    },
  ],
};
