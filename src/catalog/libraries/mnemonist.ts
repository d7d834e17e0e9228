import { type CatalogEntry, fromPackage } from "../entry.js";

const own = fromPackage("mnemonist");
const heaps = own("Heap", "MinHeap", "MaxHeap");
const fibonacciHeaps = own("FibonacciHeap", "MinFibonacciHeap", "MaxFibonacciHeap");
const heapFunctions = own("nsmallest", "nlargest", "push", "pop", "replace", "pushpop", "heapify", "consume");

export const mnemonist: CatalogEntry = {
  name: "mnemonist",
  covers: "every heap and its `from`; the functions of `mnemonist/heap`; the in-place sorts",
  packages: ["mnemonist"],
  tried: 0,
  policies: [
    { container: heaps, parameter: "T", comparator: "comparator", tests: "negative" },
    { container: heaps, member: "from", parameter: "I", comparator: "comparator", tests: "negative" },
    { container: fibonacciHeaps, parameter: "T", comparator: "comparator", tests: "positive" },
    {
      container: fibonacciHeaps,
      member: "from",
      parameter: "I",
      comparator: "comparator",
      tests: "positive",
    },
    { container: [own("FixedReverseHeap"), heapFunctions], parameter: "T", comparator: "comparator" },
    {
      container: own(
        "inplaceQuickSort",
        "inplaceInsertionSort",
        "inplaceQuickSortIndices",
        "inplaceInsertionSortIndices",
      ),
      parameter: "array[]",
      comparable: true,
    },
  ],
  types: [
    {
      type: own(
        "BiMap",
        "InverseMap",
        "DefaultMap",
        "MultiMap",
        "MultiSet",
        "FuzzyMap",
        "FuzzyMultiMap",
        "SparseQueueSet",
        "InvertedIndex",
        "PassjoinIndex",
      ),
      iteration: "insertion",
    },
    {
      type: own(
        "Queue",
        "LinkedList",
        "FixedDeque",
        "CircularBuffer",
        "Stack",
        "FixedStack",
        "BitSet",
        "BitVector",
        "Vector",
        "TypedVector",
      ),
      iteration: "position",
    },
    // A read reorders a cache, and a deletion a sparse collection.
    {
      type: own("LRUCache", "LRUMap", "SparseSet", "SparseMap", "Trie", "TrieMap"),
      iteration: "unspecified",
    },
  ],
};
