import path from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";
import { ageingOf, namesFoundFor } from "../../src/catalog/ageing.js";
import { CATALOG } from "../../src/catalog/index.js";
import { installedMajorOf, installedPackageOf, readJsonField } from "../../src/compiler/origin.js";
import { CURRENT, LIBRARIES, makeFolder, MORE } from "../support/folders.js";

/** The entry points that a package's main one does not lead to. */
const ENTRY_POINTS =
  `@angular/common/http @aws-sdk/lib-dynamodb @reduxjs/toolkit/query @tanstack/react-query es-toolkit/compat es-toolkit/fp express lodash/fp
  mnemonist/heap mnemonist/sort/insertion mnemonist/sort/quick next/cache next/server nuxt/app sorted-btree/extended sorted-btree/extended/bulkLoad
  sorted-btree/sorted-array swr/immutable swr/infinite swr/mutation zustand/middleware zustand/middleware/immer`.split(
    /\s+/,
  );

/** `backends.test.ts` installs these for itself. */
const APART = ["typeorm", "prisma-filter", "mongodb", "mikro-orm", "pino", "winston"];

const ENTRIES = CATALOG.filter(({ name, packages }) => packages && !APART.includes(name));

function projectIn(home, modules = [...ENTRIES.flatMap(({ packages }) => packages), ...ENTRY_POINTS]) {
  const folder = makeFolder(path.join(home, ".tmp"), {
    "all.ts": modules.map((name) => `import "${name}";`).join("\n"),
  });
  const program = ts.createProgram([path.join(folder, "all.ts")], {
    module: ts.ModuleKind.Preserve,
    strict: true,
    types: ["chrome", "vscode"],
    typeRoots: [path.join(LIBRARIES, "node_modules/@types")],
  });
  return { program, checker: program.getTypeChecker() };
}

const PROJECTS = [
  projectIn(LIBRARIES),
  projectIn(CURRENT),
  projectIn(MORE, [
    ...Object.keys(readJsonField(path.join(MORE, "package.json"), "dependencies") ?? {}).filter(
      (name) => !name.startsWith("@types/"),
    ),
    ...["@prisma/client/runtime/library", "jotai/utils"],
  ]),
];

/** Names that only a version or a package outside the fixtures has. js-yaml 4 is in one, but under an alias. */
const UNTRIED =
  /^(tanstack-query: container create|supabase: container SupabaseClient|js-yaml: parameter obj)/;

test("each name in a catalog entry matches something in a version that it was tried with", () => {
  const unmatched = ENTRIES.flatMap((entry) => {
    const names = PROJECTS.flatMap((project) => namesFoundFor(project, entry)).flatMap((found) => [...found]);
    const missing = names
      .map(([name]) => name)
      .filter((name) => !names.some(([other, isFound]) => isFound && other === name));
    return [...new Set(missing)].map((name) => `${entry.name}: ${name}`);
  });
  expect(unmatched.filter((each) => !UNTRIED.test(each))).toEqual([]);
});

test.skipIf(process.env.LIBRARIES)("each entry states the newest major that was tried", () => {
  const newest = (name) =>
    Math.max(
      ...PROJECTS.flatMap(({ program }) =>
        program
          .getSourceFiles()
          .filter((file) => installedPackageOf(file) === name)
          .map(installedMajorOf),
      ),
    );
  expect(ENTRIES.map(({ name, tried }) => [name, tried])).toEqual(
    ENTRIES.map(({ name, packages }) => [name, newest(packages[0])]),
  );
});

test("a newer library is named only if its entry has lost its hold", () => {
  const ky = { ...CATALOG.find(({ name }) => name === "ky"), tried: 1 };
  expect(ageingOf(PROJECTS[1], ky)).toBeUndefined();
  expect(ageingOf(PROJECTS[1], { ...ky, policies: [{ ...ky.policies[0], member: "toJson" }] })).toMatch(
    /^ky 2 is newer than the 1/,
  );
});
