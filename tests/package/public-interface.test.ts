import { expect, test } from "vitest";
import * as exported from "../../index.js";
import { CATALOG } from "../../src/catalog/index.js";
import { validateSettings } from "../../src/policy/schema.js";
import { expectMarks } from "../support/marks.js";
import { createProject } from "../support/project.js";

// What users have written against. Add to these lists freely; a change to an entry breaks somebody's config.

const { default: plugin } = exported;

test("exports, presets, rules and options", () => {
  expect(Object.keys(exported).sort()).toEqual([
    "configs",
    "default",
    "define",
    "meta",
    "module.exports",
    "rules",
  ]);
  expect(plugin.meta).toMatchObject({ name: "eslint-plugin-container-types", namespace: "container-types" });
  expect(Object.keys(plugin.configs)).toEqual(["recommended", "strict", "standalone"]);
  expect(
    Object.fromEntries(
      Object.entries(plugin.rules).map(([name, { meta }]) => [name, meta.defaultOptions ?? []]),
    ),
  ).toEqual({
    "allowed-types": [],
    "no-identity-lookup": [{ valueLikeKeys: false }],
    "no-misused-container": [{ possibleFaults: false }],
    "no-unsafe-widening": [],
    "no-untyped-container": [],
    "require-comparable-elements": [{ fix: false, stringSubtraction: false, possibleFaults: false }],
    "require-ordered-container": [],
    "require-plain-data": [{ droppedFunctions: false, lostClasses: false, possibleFaults: false }],
    "valid-comparator": [{ requireZero: false }],
    "valid-constraint": [],
  });
});

test("what the presets turn on", () => {
  const { recommended, strict, standalone } = plugin.configs;
  expect(recommended.rules).toEqual({
    "container-types/allowed-types": "error",
    "container-types/no-identity-lookup": "error",
    "container-types/no-misused-container": "error",
    "container-types/require-comparable-elements": "error",
    "container-types/require-ordered-container": "error",
    "container-types/require-plain-data": "error",
    "container-types/valid-comparator": "error",
    "container-types/valid-constraint": "error",
  });
  expect(strict.rules).toEqual({
    ...recommended.rules,
    "container-types/no-identity-lookup": ["error", { valueLikeKeys: true }],
    "container-types/no-misused-container": ["error", { possibleFaults: true }],
    "container-types/no-unsafe-widening": "error",
    "container-types/no-untyped-container": "error",
    "container-types/require-comparable-elements": [
      "error",
      { stringSubtraction: true, possibleFaults: true },
    ],
    "container-types/require-plain-data": [
      "error",
      { droppedFunctions: true, lostClasses: true, possibleFaults: true },
    ],
    "container-types/valid-comparator": ["error", { requireZero: true }],
  });
  expect(standalone.rules).toEqual(recommended.rules);
  for (const preset of [recommended, strict])
    expect(Object.keys(preset)).toEqual(["name", "plugins", "rules"]);
});

test("the names of the built-in policies", () => {
  expect(CATALOG.map(({ name }) => name).sort()).toEqual(
    `array-sort json-stringify response-json process-send structured-clone post-message worker-data history-state
    indexed-db v8-serialize js-sdsl sorted-btree mnemonist tinyqueue heap-js datastructures-js-heap
    datastructures-js-priority-queue immutable lodash es-toolkit d3-array redux-toolkit zustand comlink bullmq
    piscina idb express chrome next json-parse body-json search-params map-group-by next-cache react-server
    fastify hono koa nest axios ky ofetch got angular-http keyv cache-manager express-session vscode tanstack-query
    firestore dynamodb ioredis node-redis electron socket-io temporal inngest pg-boss dataloader rxjs
    bull dexie immer nuxt pinia playwright puppeteer react-navigation remeda svelte sveltekit swr vue
    fs-extra jose jotai js-yaml jsonwebtoken lru-cache prisma-json qs quick-lru ramda supabase usehooks-ts vueuse yaml
    listeners mikro-orm mongodb pino prisma-filter process-env typeorm winston`
      .split(/\s+/)
      .sort(),
  );
});

const PATTERNS =
  "string number bigint boolean symbol null undefined any unknown primitive enum function class self void never object literal branded Function *";
const CONSTRAINTS = Object.entries({
  allow: PATTERNS.split(" "),
  deny: ["Date"],
  extends: ["Error"],
  has: ["id"],
  lacks: ["secret"],
  readonly: [true],
  unique: [true],
  nonEmpty: [true],
  plain: ["pod", "json", "clone", "json-like", "json-only", "react", "text"],
  parsed: [true, "converted"],
  reviver: ["value"],
  identity: [true, "primitive"],
  tests: ["negative", "positive"],
  receiver: ["exact", "alike", "typed", "untyped"],
  replacer: ["value"],
  transfer: ["value"],
  comparable: [true, "relational", "undefined-last", "nullish-last", "by-type", "numeric", "text", "lenient"],
  comparator: ["value"],
  key: ["value"],
  iteration: ["sorted", "predictable"],
  message: ["Because."],
  replaceWith: ["string"],
});
const TRAITS = Object.entries({
  plain: [true, false],
  comparable: [true, false],
  readonly: [true, false],
  value: [true, false],
  iteration: ["sorted", "insertion", "position", "unspecified"],
});
const pairsIn = (table) => table.flatMap(([key, values]) => values.map((value) => [key, value]));

test("the keys and values of settings", () => {
  const named = (table, base) =>
    Object.fromEntries(pairsIn(table).map(([key, value], n) => [n, { ...base, [key]: value }]));
  const settings = {
    policies: named(CONSTRAINTS, { container: "Box", member: "put", parameter: "T" }),
    types: named(TRAITS, { type: "Money" }),
  };
  expect(validateSettings(settings)).toBe(settings);
});

test("the keys and values of tags", () => {
  const tagged = (table, tag) =>
    pairsIn(table).map(
      ([key, value], n) =>
        `/** ${tag} ${key} ${value} */ declare class ${tag.slice(1, 6)}${n}<T> { constructor(value: T) }`,
    );
  const misspelt = "/** @trait plane */ interface Last {} //! unknownKey";
  expectMarks(
    createProject(),
    [...tagged(CONSTRAINTS, "@constraint T"), ...tagged(TRAITS, "@trait"), misspelt].join("\n"),
  );
});
