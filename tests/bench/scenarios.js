import { createRequire } from "node:module";
import path from "node:path";
import { pathToFileURL } from "node:url";

export const RIVALS = path.join(import.meta.dirname, "rivals");

// Each is loaded only by the scenario that uses it, so that time and memory include the loading.
const ours = async () => (await import("eslint-plugin-container-types")).default;
const typescriptEslint = async () => (await import("typescript-eslint")).default;
async function rival(name) {
  const file = createRequire(path.join(RIVALS, "package.json")).resolve(name);
  return (await import(pathToFileURL(file).href)).default;
}

function only(namespace, plugin, names) {
  const rules = Object.fromEntries(names.map((name) => [`${namespace}/${name}`, "error"]));
  return { plugins: { [namespace]: plugin }, rules };
}

const CONSTRAINTS = [
  { deny: ["symbol"] },
  { plain: "json" },
  { allow: ["primitive", "self"] },
  { comparable: true },
  { plain: "clone" },
];

const policiesOn = (containers) =>
  Object.fromEntries(
    containers
      .split(/\s+/)
      .map((container, index) => [container, { container, ...CONSTRAINTS[index % CONSTRAINTS.length] }]),
  );

/** An application's containers, of which a library has few or none, as when a monorepo shares one config. */
const APPLICATION =
  policiesOn(`JobQueue EventBus Packet Outbox Inbox Topic Command Query Snapshot Journal Ledger
  Bucket Shard Envelope Repository Session Feed Index Table Column Cursor Page Batch Report Span Lease Store Slice
  Form Field Route Loader Action Mutation Resolver Entity Aggregate Projection Saga Workflow Task Payload Reply
  Webhook Audit Flag Setting Secret Upload Export`);

/** The containers that these packages are made of, so that there are thousands of sites. */
const CORE = {
  "map-keys": { container: { from: "lib", name: "Map" }, parameter: "K", allow: ["primitive"] },
  "set-elements": { container: { from: "lib", name: "Set" }, deny: ["Date"] },
  ...policiesOn(`Subject BehaviorSubject ReplaySubject AsyncSubject Notification GroupedObservable
    ZodSet ZodMap ZodLiteral ZodDefault ZodCatch $ZodRegistry
    MutableHashMap MutableHashSet SortedMap SortedSet MutableQueue PubSub`),
};

const withPolicies = (policies) => async () => [
  (await ours()).configs.recommended,
  { settings: { "container-types": { policies } } },
];

/** What the command is measured under. */
export const CONFIG = { policies: CORE };

const onOneContainer = (count) =>
  withPolicies(
    Object.fromEntries(
      Array.from({ length: count }, (_, index) => [`p${index}`, { container: "Box", deny: `"${index}"` }]),
    ),
  );

/** Only these files are parsed with types. */
const typeChecked = async () =>
  (await typescriptEslint()).configs.recommendedTypeChecked.map((each) => ({
    ...each,
    files: ["**/*.{ts,tsx}"],
  }));

/** The configs that are measured, by the name that the tables give them. */
export const SCENARIOS = {
  "one empty rule": () => [only("empty", { rules: { rule: { create: () => ({}) } } }, ["rule"])],
  recommended: async () => [(await ours()).configs.recommended],
  strict: async () => [(await ours()).configs.strict],
  "1 policy on Box": onOneContainer(1),
  "200 policies on Box": onOneContainer(200),
  "50 policies": withPolicies(APPLICATION),
  "20 policies on core types": withPolicies(CORE),
  "no-unsafe-argument": async () => [
    only("@typescript-eslint", (await typescriptEslint()).plugin, ["no-unsafe-argument"]),
  ],
  "other plugins' sort and JSON rules": async () => [
    only("@typescript-eslint", (await typescriptEslint()).plugin, ["require-array-sort-compare"]),
    only("sonarjs", await rival("eslint-plugin-sonarjs"), ["no-alphabetical-sort"]),
    only("unicorn", await rival("eslint-plugin-unicorn"), ["no-array-sort", "prefer-structured-clone"]),
  ],
  "type-checked alone": typeChecked,
  "recommended-type-checked": async () => [...(await typeChecked()), (await ours()).configs.recommended],
};
