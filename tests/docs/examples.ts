import fs from "node:fs";
import path from "node:path";
import vm from "node:vm";
import { ROOT } from "../support/folders.js";

export const PAGES = ["README.md", "CHANGELOG.md", "docs", "docs/rules"]
  .flatMap((place) =>
    place.endsWith(".md") ? place : fs.readdirSync(path.join(ROOT, place)).map((name) => `${place}/${name}`),
  )
  .filter((name) => name.endsWith(".md"))
  .map((name) => ({ name, text: fs.readFileSync(path.join(ROOT, name), "utf8") }));

export const BLOCKS = PAGES.flatMap(({ name, text }) =>
  text.split(/^(?=## )/m).flatMap((section) =>
    [...section.matchAll(/^```(\w+)\n(.*?)^```$/gms)].map(([, language, code]) => ({
      title: `${name}: ${section.split("\n")[0]}`,
      language,
      code,
    })),
  ),
);

/** A block that starts with the name of a file is a step of the guide. */
export const fileNameOf = (code: string) => /^\/\/ (\S+\.\w+)\n/.exec(code)?.[1];

function settingsIn(code = "") {
  const declarations = code.match(/^const (policies|types|models) = .*?;$/gms) ?? [];
  return vm.runInThisContext(`(() => { let settings = {};
    ${declarations.map((each) => each.replace("const ", "settings.")).join("\n")}
    return settings; })()`);
}

/** The TypeScript examples, each with the settings that stand before it in its section. */
export const EXAMPLES = BLOCKS.flatMap((block, index) => {
  const config = BLOCKS.slice(0, index).findLast(
    ({ title, language }) => title === block.title && language === "js",
  );
  return block.language === "ts" ? { ...block, settings: settingsIn(config?.code) } : [];
});
