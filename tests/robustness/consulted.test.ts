import { expect, test } from "vitest";
import { memoize, once, remember } from "../../src/collections.js";
import { codeFilesOf, projectFilesOf, projectFilesWith } from "../../src/compiler/origin.js";
import { filesListing } from "../../src/compiler/syntax/listing.js";
import { consult, defineSearch, recording } from "../../src/consulted.js";
import { Trails } from "../../src/hosts/cli/check/trails.js";
import { programLoader } from "../../src/projects/load.js";
import { readProjectConfig } from "../../src/projects/tsconfig.js";
import { TSCONFIG } from "../support/command.js";
import { makeFolder, SCRATCH } from "../support/folders.js";

/** The searches that count for each of some checks. */
const searchesOf = (...checks) =>
  recording(() => {
    const trails = new Trails();
    for (const [index, check] of checks.entries()) trails.record(String(index), check);
    const idsOf = (lookups) => [...new Set(lookups.map(({ search }) => search.id))];
    return Promise.resolve([...trails.lookupsByFile().values()].map(idsOf));
  });

const SEARCH = defineSearch("test", { finds: () => false });
const search = () => (consult(SEARCH), 1);
const nothing = () => 0;

test("what a memo has consulted counts for each of its users, and for nobody else", async () => {
  const [key, store] = [{}, new Map<object, number>()];
  const [memoized, first] = [memoize(search), once(search)];
  const outer = memoize(() => memoized(key));
  for (const [fill, use] of [
    [() => memoized(key), () => outer(key)],
    [() => outer(key), () => outer(key)],
    [first, first],
    [() => remember(store, key, search), () => store.get(key)],
  ])
    expect(await searchesOf(fill, use, nothing)).toEqual([["test"], ["test"], []]);
});

test("a search behind a cache that keeps no trail counts for all files", async () => {
  let known;
  const cached = () => (known ??= search());
  expect(await searchesOf(cached, cached, nothing)).toEqual([["test"], ["test"], ["test"]]);
});

test("whoever lists the program's files depends on them all, unless it says what it seeks", async () => {
  const folder = makeFolder(SCRATCH, { "tsconfig.json": TSCONFIG, "a.ts": "" });
  const program = programLoader(readProjectConfig(`${folder}/tsconfig.json`))();
  const unsaid = [
    () => program.getSourceFiles(),
    () => program.getSourceFile("a.ts"),
    () => projectFilesOf(program),
    () => filesListing(program, codeFilesOf, () => new Set<string>(), "word"),
  ];
  expect(await searchesOf(() => projectFilesWith(program, "word"), ...unsaid)).toEqual([
    ["spelling"],
    ...unsaid.map(() => ["every file"]),
  ]);
});
