import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "../support/folders.js";

const sources = ["rules", "src"]
  .flatMap((folder) =>
    fs
      .readdirSync(path.join(ROOT, folder), { recursive: true })
      .map((name) => path.join(folder, String(name))),
  )
  .filter((file) => file.endsWith(".ts"));

/** For each file, those that it imports, if only for types. */
const imports = new Map(
  sources.map((file) => [
    file,
    [...fs.readFileSync(path.join(ROOT, file), "utf8").matchAll(/from "(\.[^"]*)\.js"/g)].map(([, target]) =>
      path.join(path.dirname(file), `${target}.ts`),
    ),
  ]),
);

test("a folder imports only from those below it in the contributors' table", () => {
  const guide = fs.readFileSync(path.join(ROOT, "docs/contributing.md"), "utf8");
  const layers = [...guide.matchAll(/^\| `(rules\/|src\/\w+\/)`/gm)].map(([, folder]) =>
    path.normalize(folder),
  );
  const layerOf = (file) => layers.findIndex((folder) => file.startsWith(folder));
  const upward = [...imports].flatMap(([file, targets]) =>
    targets
      .filter((target) => layerOf(target) >= 0 && layerOf(target) < layerOf(file))
      .map((target) => `${file} imports ${target}`),
  );
  const folders = fs.readdirSync(path.join(ROOT, "src")).filter((name) => !name.endsWith(".ts"));
  expect(layers).toHaveLength(folders.length + 1);
  expect(upward).toEqual([]);
});

function reachedFrom(file) {
  const reached = new Set(imports.get(file));
  for (const each of reached) for (const target of imports.get(each) ?? []) reached.add(target);
  return reached;
}

test("no file imports itself through others", () => {
  expect(sources.filter((file) => reachedFrom(file).has(file))).toEqual([]);
});

test("linting loads nothing of the command", () => {
  const loaded = [...reachedFrom(path.join("src", "hosts", "eslint", "rule.ts"))];
  expect(loaded.filter((file) => file.startsWith(path.join("src", "hosts", "cli")))).toEqual([]);
  expect(loaded).not.toEqual([]);
});

test.each([
  ["ESLint", /^(eslint|@typescript-eslint\/.*)$/, "hosts"],
  ["TypeScript", /^(typescript|ts-api-utils)(\/|$)/, "compiler"],
])("only one folder imports %s", (_, name, home) => {
  const importers = sources.filter((file) =>
    [...fs.readFileSync(path.join(ROOT, file), "utf8").matchAll(/(?:from |require\(|import\()"(.*?)"/g)].some(
      ([, module]) => name.test(module),
    ),
  );
  expect([...new Set(importers.map((file) => file.split(path.sep)[1]))]).toEqual([home]);
});
