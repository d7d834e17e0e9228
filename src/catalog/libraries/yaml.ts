import { builtinNamesOf } from "../../compiler/platform.js";
import { type CatalogEntry, fromPackage } from "../entry.js";

const dumped = {
  container: fromPackage("js-yaml")("dump"),
  parameter: ["input", "obj"],
  label: "js-yaml",
  receiver: "untyped",
} as const;
const ownRules = { option: ["schema", "skipInvalid", "replacer"] };

export const jsYaml: CatalogEntry = {
  name: "js-yaml",
  covers: "`dump`, but for `schema`, `skipInvalid` and `replacer`",
  packages: ["js-yaml"],
  tried: 5,
  policies: [
    {
      ...dumped,
      plain: {
        base: "fields",
        admits: ["Date", "Uint8Array"],
        rejects: { throws: ["function", "bigint", "symbol"] },
        otherwise: "throws",
      },
      unless: [{ since: 5 }, ownRules],
    },
    // It has learnt sets, and no longer takes the instances of a class.
    {
      ...dumped,
      plain: { base: "json-like", admits: ["Date", "Uint8Array", "Set", "ReadonlySet"], otherwise: "throws" },
      when: { since: 5 },
      unless: ownRules,
    },
  ],
};

const own = fromPackage("yaml");

export const yaml: CatalogEntry = {
  name: "yaml",
  covers:
    "`stringify` and `new Document`, and the type claimed for the result of `parse`, but for a schema or tags of one's own",
  packages: ["yaml"],
  tried: 2,
  policies: [
    {
      container: own("stringify", "Document"),
      parameter: "value",
      label: "yaml",
      // It calls `toJSON`, and writes whatever is iterable as a list.
      plain: {
        base: "json",
        admits: [
          "bigint",
          "Map",
          "ReadonlyMap",
          "Set",
          "ReadonlySet",
          "Iterable",
          "IteratorObject",
          "URLSearchParams",
          "Headers",
          "FormData",
          "Buffer",
          ...builtinNamesOf("typedArray"),
        ],
        rejects: { throws: ["function", "symbol"] },
      },
      receiver: "untyped",
      replacer: "replacer",
      unless: { option: "customTags" },
    },
    {
      container: own("parse"),
      parameter: "return",
      label: "yaml",
      parsed: true,
      reviver: "reviver",
      unless: { option: ["customTags", "schema", "version", "mapAsMap", "intAsBigInt"] },
    },
  ],
};
