import { type CatalogEntry, fromPackage } from "../entry.js";

const write = {
  container: fromPackage("keyv")("Keyv"),
  member: ["set", "setMany"],
  parameter: ["value", "entries[].value"],
  label: "Keyv",
  receiver: "typed",
} as const;
const OPTIONS = ["serialize", "serialization"];
const ownSerialiser = [{ option: OPTIONS, anyValue: true, of: "Keyv" }, { calls: OPTIONS }];

export const keyv: CatalogEntry = {
  name: "keyv",
  covers: "`set` and `setMany`, but for a serialiser of one's own, or none",
  packages: ["keyv"],
  tried: 6,
  policies: [
    { ...write, plain: { base: "json", admits: "Buffer" }, unless: [{ since: 6 }, ...ownSerialiser] },
    {
      ...write,
      plain: { base: "json", admits: ["Buffer", "Uint8Array", "bigint"] },
      when: { since: 6 },
      unless: [{ madeBy: "createKeyv" }, ...ownSerialiser],
    },
  ],
};
