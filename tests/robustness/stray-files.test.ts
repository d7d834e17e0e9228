import path from "node:path";
import { Linter } from "eslint";
import { expect, onTestFinished, test, vi } from "vitest";
import plugin from "../../index.js";
import { makeFolder, SCRATCH, writeFiles } from "../support/folders.js";

test.for(["tsconfig.json", "tsconfig.app.json"])(
  "a file that %s only imports has that project's options",
  (name) => {
    vi.useFakeTimers({ toFake: ["Date"] });
    onTestFinished(() => void vi.useRealTimers());
    const code = `import { sizes } from "@/sizes"; sizes.sort();`;
    const folder = makeFolder(SCRATCH, {
      "tsconfig.json": { files: [], references: [{ path: "tsconfig.app.json" }] },
      [name]: {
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
    vi.advanceTimersByTime(2000);
    expect(lint("src/second.ts", code)).toEqual(["numbersAsText"]);
  },
);
