import { type CatalogEntry, fromPackage } from "../entry.js";

export const keyv: CatalogEntry = {
  name: "keyv",
  covers: "`set` and `setMany`, but for a serialiser of one's own",
  packages: ["keyv"],
  policies: [
    {
      container: fromPackage("keyv")("Keyv"),
      member: ["set", "setMany"],
      parameter: ["value", "entries[].value"],
      label: "Keyv",
      plain: { base: "json", admits: "Buffer" },
      receiver: "typed",
      unless: [{ option: "serialize" }, { calls: "serialize" }],
    },
  ],
};
