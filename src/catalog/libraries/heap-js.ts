import { type CatalogEntry, fromPackage } from "../entry.js";

const heaps = fromPackage("heap-js")("Heap", "HeapAsync");

/** These two take any type, and only apply `<` to it. */
const defaultComparator = ["minComparator", "maxComparator"];

export const heapJs: CatalogEntry = {
  name: "heap-js",
  covers: "`Heap`, `HeapAsync` and their static functions",
  packages: ["heap-js"],
  tried: 2,
  policies: [
    { container: heaps, parameter: "T", comparator: "compare", defaultComparator },
    {
      container: heaps,
      member: [
        "heapify",
        "heappop",
        "heappush",
        "heappushpop",
        "heapreplace",
        "heaptop",
        "heapbottom",
        "nlargest",
        "nsmallest",
      ],
      parameter: "N",
      comparator: "compare",
      defaultComparator,
    },
  ],
  types: [{ type: heaps, iteration: "sorted" }],
};
