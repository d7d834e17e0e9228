import { type CatalogEntry, fromPackage } from "../entry.js";

const persisted = {
  container: fromPackage("pinia")("defineStore"),
  label: "the persisted store",
  plain: { base: "json", unwraps: "Ref" },
  receiver: "alike",
  unless: [
    { option: ["pick", "paths", "omit", "afterHydrate", "afterRestore"].map((name) => `persist.${name}`) },
    { names: "serializer" },
  ],
} as const;

export const pinia: CatalogEntry = {
  name: "pinia",
  covers: "the state of a store with `persist`, but for a serialiser, a hook or a choice of members",
  packages: ["pinia"],
  tried: 4,
  policies: [
    { ...persisted, parameter: "options.state()", when: { option: "persist" } },
    { ...persisted, parameter: "return().$state", when: [{ option: "persist" }, { argument: "storeSetup" }] },
  ],
};
