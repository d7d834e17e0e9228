import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "../support/folders.js";

test("a folder imports only from those below it in the contributors' table", () => {
  const guide = fs.readFileSync(path.join(ROOT, "docs/contributing.md"), "utf8");
  const layers = [...guide.matchAll(/^\| `(rules\/|src\/\w+\/)`/gm)].map(([, folder]) =>
    path.join(ROOT, folder),
  );
  const layerOf = (file) => layers.findIndex((folder) => file.startsWith(folder));
  const upward = layers
    .flatMap((folder) =>
      fs.readdirSync(folder, { recursive: true }).map((name) => path.join(folder, String(name))),
    )
    .filter((file) => file.endsWith(".ts"))
    .flatMap((file) =>
      [...fs.readFileSync(file, "utf8").matchAll(/from "(\.[^"]*)"/g)]
        .map(([, target]) => path.resolve(path.dirname(file), target))
        .filter((target) => layerOf(target) >= 0 && layerOf(target) < layerOf(file))
        .map((target) => `${path.relative(ROOT, file)} imports ${path.relative(ROOT, target)}`),
    );
  const folders = fs.readdirSync(path.join(ROOT, "src")).filter((name) => !name.endsWith(".ts"));
  expect(layers).toHaveLength(folders.length + 1);
  expect(upward).toEqual([]);
});
