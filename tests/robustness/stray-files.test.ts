import path from "node:path";
import { Linter } from "eslint";
import { expect, test } from "vitest";
import plugin from "../../index.js";
import { makeFolder, SCRATCH, writeFiles } from "../support/folders.js";

test("after a file that no project has, the others keep their project's options", () => {
  const code = `import { sizes } from "@/sizes"; sizes.sort();`;
  const folder = makeFolder(SCRATCH, {
    "tsconfig.json": {
      compilerOptions: { module: "preserve", paths: { "@/*": ["./src/*"] } },
      files: ["src/main.ts"],
    },
    "src/main.ts": `import "./imported";`,
    "src/imported.ts": code,
    "src/sizes.ts": "export const sizes = [2, 10];",
    "src/first.ts": "",
    "src/second.ts": "",
  });
  const config = [
    plugin.configs.standalone,
    { languageOptions: { parserOptions: { tsconfigRootDir: folder } } },
  ];
  const lint = (name, text) =>
    new Linter({ cwd: folder })
      .verify(text, config, path.join(folder, name))
      .map(({ messageId }) => messageId);
  expect(lint("src/first.ts", "[2, 10].sort();")).toEqual(["numbersAsText"]);
  expect(lint("src/second.ts", `${code} [2, 10].sort();`)).toEqual(["numbersAsText"]);
  expect(lint("src/imported.ts", code)).toEqual(["numbersAsText"]);

  const importer = `import "./imported"; import "./second";`;
  writeFiles(folder, { "src/main.ts": importer });
  lint("src/main.ts", importer);
  expect(lint("src/second.ts", code)).toEqual(["numbersAsText"]);
});
