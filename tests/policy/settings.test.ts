import { afterEach, expect, test, vi } from "vitest";
import { createProject } from "../support/project.js";

const project = createProject({
  files: {
    "heap.ts":
      "export class Heap<Item> { constructor(compare?: (a: Item, b: Item) => number) {} push(item: Item) {} }",
  },
});
const lint = (settings) => project.lint("export {};", { settings });
const policy = (fields) => ({ policies: { mine: { container: "Heap", ...fields } } });

afterEach(() => {
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
});

test.each([
  [{ polices: {} }, '"polices" is not a known key. Did you mean "policies"?'],
  [[], "it must be an object, not Array."],
  ["strict", 'it must be an object, not "strict".'],
  [{ policies: [] }, '"policies" must be an object keyed by name'],
  [{ policies: { mine: "off" } }, 'policy "mine" must be an object, or false to switch it off, not "off".'],
  [
    { policies: { lodsh: true } },
    'policy "lodsh" is true, but no built-in policy has that name. Did you mean "lodash"?',
  ],
  [{ policies: { mine: { allow: ["string"] } } }, 'policy "mine": "container" is missing.'],
  [
    { policies: { mine: { contaner: "Heap" } } },
    'policy "mine": "contaner" is not a known key. Did you mean "container"?',
  ],
  [policy({ alow: [] }), 'policy "mine": "alow" is not a known key. Did you mean "allow"?'],
  [policy({ plain: "jsno" }), 'policy "mine": "plain" cannot be "jsno". Did you mean "json"?'],
  [policy({ plain: true }), '"plain" cannot be true. Expected "pod", "json"'],
  [policy({ unique: "yes" }), '"unique" must be true or false, not "yes".'],
  [policy({ allow: ["string", 1] }), '"allow[1]" must be a name or a { from, name } specifier, not 1.'],
  [policy({ allow: ["strnig"] }), '"allow" lists "strnig", which is not a type. Did you mean "string"?'],
  [
    policy({ container: { from: "libs", name: "Map" } }),
    '"container.from" cannot be "libs". Did you mean "lib"?',
  ],
  [policy({ container: { from: "package", name: "Heap" } }), '"container.package" is missing.'],
  [
    policy({ container: { from: "file", name: "Heap", path: "haep.ts" } }),
    /"container.path" is "haep.ts", which does not exist .* Did you mean "heap.ts"\?/,
  ],
  [
    policy({ parameter: "Itme", readonly: true }),
    /policy "mine": "parameter" names "Itme", which Heap \(.*heap.ts:1\) does not have. Did you mean "Item"\?/,
  ],
  [policy({ member: "psuh" }), /"member" names "psuh", .* Did you mean "push"\?/],
  [
    policy({ member: "push", parameter: "items" }),
    /"parameter" names "items", which Heap.push .* Did you mean "item"\?/,
  ],
  [
    policy({ comparable: true, comparator: "compair" }),
    /"comparator" names "compair", .* Did you mean "compare"\?/,
  ],
  [{ types: { money: { plain: true } } }, 'type "money": "type" is missing.'],
  [
    { types: { money: { type: "Money", iteration: "sortd" } } },
    'type "money": "iteration" cannot be "sortd". Did you mean "sorted"?',
  ],
])("bad settings stop the run: %j", (settings, error) => {
  expect(() => lint(settings)).toThrow(error);
});

test("a container that the program lacks, or a policy that is off, is no error", () => {
  const policies = {
    absent: { container: "Elsewhere", parameter: "X", member: "y", allow: ["Unseen"] },
    off: false,
  };
  expect(lint({ policies, types: { off: false } })).toEqual({ reports: [], errors: [] });
});

test("DEBUG=container-types prints what each policy matched", () => {
  vi.stubEnv("DEBUG", "container-types");
  const write = vi.spyOn(process.stderr, "write").mockReturnValue(true);
  lint({
    policies: {
      found: { container: "Heap", deny: ["Promsie"] },
      typo: { container: "Haep" },
      far: { container: { from: "lib", name: "Heap" } },
    },
  });
  const printed = write.mock.calls.map(([text]) => text).join("");
  expect(printed).toMatch(/policy "found": matches Heap at .*heap.ts:1/);
  expect(printed).toContain('policy "found": no type is declared for the pattern "Promsie"');
  expect(printed).toContain('policy "typo": matches no declaration in this program');
  expect(printed).toMatch(/policy "far": Heap at .* is not from where the specifier says/);
  expect(printed).toContain('policy "json-stringify": matches JSON at');
});

function debugOutputFor(container) {
  vi.stubEnv("DEBUG", "container-types");
  const write = vi.spyOn(process.stderr, "write").mockClear().mockReturnValue(true);
  lint({ policies: { lost: { container } } });
  return write.mock.calls
    .map(([text]) => String(text))
    .filter((text) => text.includes('policy "lost"'))
    .join("");
}

test("a method that matches nothing is not taken for a library's function of that name", () => {
  const printed = debugOutputFor("Warehouse.open");
  expect(printed).toContain("matches no declaration");
  expect(printed).not.toContain("specifier");
});

test("a namesake in the standard library is named without a path", () => {
  expect(debugOutputFor({ from: "file", name: "Map" })).toContain(
    "Map in the standard library is not from where the specifier says",
  );
});
