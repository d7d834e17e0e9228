import fs from "node:fs";
import path from "node:path";
import { memoize } from "../../collections.js";
import { foldersUpFrom } from "../../compiler/origin.js";
import type { ts } from "../../compiler/typescript.js";
import { type CatalogEntry, fromPackage } from "../entry.js";
import { devalue } from "../profiles.js";

/** Without a server there is no payload. The config is seldom a part of the program. */
const rendersOnServer = memoize((file: ts.SourceFile): boolean => {
  const configs = foldersUpFrom(path.dirname(file.fileName)).flatMap((folder) =>
    ["ts", "js", "mjs"].map((extension) => path.join(folder, `nuxt.config.${extension}`)),
  );
  return !configs.some(
    (config) => fs.existsSync(config) && /\bssr:\s*false/.test(fs.readFileSync(config, "utf8")),
  );
});

export const nuxt: CatalogEntry = {
  name: "nuxt",
  covers: "the first value of `useState`, but for a payload reducer and code that runs only in the browser",
  packages: ["nuxt"],
  tried: 4,
  policies: [
    {
      container: fromPackage("nuxt")("useState"),
      parameter: "init()",
      label: "Nuxt's payload",
      plain: { ...devalue("NuxtError"), unwraps: "Ref" },
      unless: [{ calls: "definePayloadReducer" }, { file: "*.client.*" }],
      adjust: ({ node }) => ({ exempt: !rendersOnServer(node.getSourceFile()) }),
    },
  ],
};
