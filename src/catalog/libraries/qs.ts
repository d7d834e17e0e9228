import { builtinNamesOf } from "../../compiler/platform.js";
import { type CatalogEntry, fromPackage } from "../entry.js";

export const qs: CatalogEntry = {
  name: "qs",
  covers: "`stringify`, but for a `filter`",
  packages: ["qs"],
  tried: 6,
  policies: [
    {
      container: fromPackage("qs")("stringify"),
      parameter: "obj",
      label: "qs",
      // It calls no `toJSON`, so a moment or a decimal is written as its inner fields.
      plain: {
        base: "fields",
        admits: ["Date", "Buffer", ...builtinNamesOf("typedArray")],
        rejects: { dropped: "URL" },
        withToJSON: "classLost",
        otherwise: "dropped",
      },
      receiver: "untyped",
      unless: { option: "filter" },
    },
  ],
};
