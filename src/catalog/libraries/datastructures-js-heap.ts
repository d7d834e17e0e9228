import { type CatalogEntry, fromPackage } from "../entry.js";

const own = fromPackage("@datastructures-js/heap");
const statics = ["heapify", "isHeapified"];

export const datastructuresJsHeap: CatalogEntry = {
  name: "datastructures-js-heap",
  covers: "`Heap`, `MinHeap`, `MaxHeap` and their `heapify`",
  packages: ["@datastructures-js/heap"],
  tried: 4,
  policies: [
    { container: own("Heap"), parameter: "T", comparator: "comparator", tests: "positive" },
    { container: own("Heap"), member: statics, parameter: "T", comparator: "comparator", tests: "positive" },
    { container: own("MinHeap", "MaxHeap"), parameter: "T", key: "getCompareValue" },
    { container: own("MinHeap", "MaxHeap"), member: statics, parameter: "T", key: "getCompareValue" },
  ],
  types: [{ type: own("Heap"), iteration: "sorted" }],
};
