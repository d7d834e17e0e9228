import { type CatalogEntry, fromPackage } from "../entry.js";
import { SENT } from "../profiles.js";

const spellingsOf = (...verbs: string[]): string[] =>
  verbs.flatMap((verb) => ["Json", "JSON", "JsonSync", "JSONSync"].map((rest) => verb + rest));
const own = fromPackage("fs-extra");

export const fsExtra: CatalogEntry = {
  name: "fs-extra",
  covers:
    "`writeJson` and `outputJson`, and the type claimed for the result of `readJson`, in all their spellings",
  packages: ["fs-extra"],
  tried: 11,
  policies: [
    {
      container: own(...spellingsOf("write", "output")),
      parameter: "1",
      label: "fs-extra",
      ...SENT,
      replacer: "options.replacer",
    },
    {
      container: own(...spellingsOf("read")),
      parameter: "return",
      label: "fs-extra",
      parsed: true,
      reviver: "options.reviver",
    },
  ],
};
