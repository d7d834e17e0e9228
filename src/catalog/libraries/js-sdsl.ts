import { type CatalogEntry, fromPackage } from "../entry.js";

const own = fromPackage("js-sdsl");

export const jsSdsl: CatalogEntry = {
  name: "js-sdsl",
  covers: "`OrderedSet`, `OrderedMap`, `PriorityQueue`; `sort` and `merge` on sequences",
  packages: ["js-sdsl"],
  tried: 4,
  policies: [
    { container: own("OrderedSet", "OrderedMap"), parameter: "K", comparator: "cmp" },
    { container: own("PriorityQueue"), parameter: "T", comparator: "cmp", tests: "positive" },
    {
      container: own("Vector", "Deque", "LinkList", "SequentialContainer"),
      member: "sort",
      parameter: "T",
      comparable: "text",
      comparator: "cmp",
    },
    { container: own("LinkList"), member: "merge", parameter: "T", comparable: true },
  ],
  types: [
    { type: own("OrderedSet", "OrderedMap"), iteration: "sorted" },
    { type: own("HashSet", "HashMap"), iteration: "insertion" },
    { type: own("SequentialContainer"), iteration: "position" },
  ],
};
