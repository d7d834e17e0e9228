import { type CatalogEntry, fromPackage } from "../entry.js";

const write = {
  container: fromPackage("keyv")("Keyv"),
  member: ["set", "setMany"],
  parameter: ["value", "entries[].value"],
  label: "Keyv",
  receiver: "typed",
} as const;
const OPTIONS = ["serialize", "serialization"];
/** The packages whose `createKeyv` keeps values as they are. That of an adapter such as `@keyv/redis` serialises. */
export const IN_MEMORY = ["keyv", "cacheable", "@cacheable/memory"];
const keepsValues = [
  { madeBy: "createKeyv", from: IN_MEMORY },
  { option: OPTIONS, anyValue: true, isNot: "JSON.stringify", of: "Keyv" },
  { calls: OPTIONS, isNot: "JSON.stringify" },
];

export const keyv: CatalogEntry = {
  name: "keyv",
  covers: "`set` and `setMany`, but for a serialiser of one's own, or none",
  packages: ["keyv"],
  tried: 6,
  policies: [
    { ...write, plain: { base: "json", admits: "Buffer" }, unless: [{ since: 6 }, ...keepsValues] },
    {
      ...write,
      plain: { base: "json", admits: ["Buffer", "Uint8Array", "bigint"] },
      when: { since: 6 },
      unless: keepsValues,
    },
  ],
};
