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
      container: fromLib(
        ...[
          "Int8",
          "Uint8",
          "Uint8Clamped",
          "Int16",
          "Uint16",
          "Int32",
          "Uint32",
          "Float16",
          "Float32",
          "Float64",
          "BigInt64",
          "BigUint64",
        ].map((kind) => `${kind}Array`),
      ),
      member: ["sort", "toSorted"],
      parameter: "this[]",
      comparator: "compareFn",
    },
  ],
};
