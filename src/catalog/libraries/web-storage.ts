import { type CatalogEntry, fromPackage } from "../entry.js";
import { STORED } from "../profiles.js";

const hooks = fromPackage("usehooks-ts");
const inHook = { container: hooks("useLocalStorage", "useSessionStorage"), parameter: "T", ...STORED };
const [writes, reads] = [
  { option: "serializer", isNot: "JSON.stringify" },
  { option: "deserializer", isNot: "JSON.parse" },
];

export const usehooksTs: CatalogEntry = {
  name: "usehooks-ts",
  covers: "`useLocalStorage`, `useSessionStorage` and `useReadLocalStorage`, but for a serialiser",
  packages: ["usehooks-ts"],
  tried: 3,
  policies: [
    { ...inHook, unless: [writes, reads] },
    // What was written in another form can be rebuilt, but not what was never written.
    { ...inHook, receiver: "untyped", when: { argument: "options.deserializer" }, unless: writes },
    { container: hooks("useReadLocalStorage"), parameter: "T", parsed: true, unless: reads },
  ],
};

const inRef = {
  container: fromPackage("@vueuse/core")(
    "useStorage",
    "useLocalStorage",
    "useSessionStorage",
    "useStorageAsync",
  ),
  parameter: "T",
};
const hasFirstValue = { argument: ["defaults", "initialValue"] };
const hasSerialiser = { option: "serializer" };

export const vueUse: CatalogEntry = {
  name: "vueuse",
  covers: "`useStorage` and its like, which choose a format by the first value, but for a serialiser",
  packages: ["@vueuse/core"],
  tried: 15,
  policies: [
    {
      ...inRef,
      ...STORED,
      plain: { base: "json", whole: { admits: ["Set", "Map", "Date", "undefined"] } },
      when: hasFirstValue,
      unless: hasSerialiser,
    },
    // After a first value of `null`, all is written with `String`.
    {
      ...inRef,
      plain: { base: "any", whole: { rejects: { stringified: ["object", "number", "boolean", "bigint"] } } },
      unless: [hasFirstValue, hasSerialiser],
    },
  ],
};

export const jotai: CatalogEntry = {
  name: "jotai",
  covers: "`atomWithStorage`, but for a storage of one's own, a replacer and a reviver",
  packages: ["jotai"],
  tried: 3,
  policies: [
    {
      container: fromPackage("jotai")("atomWithStorage"),
      parameter: "Value",
      ...STORED,
      unless: [{ argument: "storage", notMadeBy: "createJSONStorage" }, { option: ["replacer", "reviver"] }],
    },
  ],
};
