import path from "node:path";
import { toJsonSchema } from "@valibot/to-json-schema";
import { Ajv } from "ajv";
import { format, resolveConfig } from "prettier";
import * as v from "valibot";
import { expect, test } from "vitest";
import { SETTINGS, validateSettings } from "../../src/policy/schema.js";
import { EXAMPLES } from "../docs/examples.js";
import { ROOT } from "../support/folders.js";

/** A schema that chooses by its input becomes the union of its choices. */
function withUnions(part) {
  if (Array.isArray(part)) return part.map(withUnions);
  if (!part || typeof part !== "object" || part instanceof RegExp) return part;
  if (part.type === "lazy")
    return part.options.length > 1 ? v.union(withUnions(part.options)) : withUnions(part.options[0]);
  return Object.fromEntries(
    Object.entries(part).flatMap(([key, inner]) => (key.startsWith("~") ? [] : [[key, withUnions(inner)]])),
  );
}

function generate() {
  const names = new Map<string, string>();
  const overrideSchema = ({ valibotSchema, jsonSchema }) => {
    if (valibotSchema.type === "never") return { not: {} };
    if (valibotSchema.type !== "union") return undefined;
    // Most unions recur, so each is defined once.
    const text = JSON.stringify(jsonSchema);
    if (!names.has(text)) names.set(text, `choice${names.size}`);
    return { $ref: `#/definitions/${names.get(text)}` };
  };
  // Whether a pattern parses is more than JSON Schema can say, so such checks are left out.
  const root = toJsonSchema(withUnions(SETTINGS), { overrideSchema, errorMode: "ignore" });
  const definitions = Object.fromEntries([...names].map(([text, name]) => [name, JSON.parse(text)]));
  return { title: 'settings["container-types"]', ...root, definitions };
}

const schema = generate();

test("the published JSON Schema is generated from the one that validates", async () => {
  const filepath = path.join(ROOT, "settings.schema.json");
  const text = await format(JSON.stringify(schema), { ...(await resolveConfig(filepath)), filepath });
  await expect(text).toMatchFileSnapshot(filepath);
});

test("the two accept and refuse the same settings", () => {
  const isValid = new Ajv().compile(schema);
  const refused = [
    { polices: {} },
    { policies: { a: "off" } },
    { policies: { a: { allow: "string" } } },
    { policies: { a: { container: [], allow: "string" } } },
    { policies: { a: { container: "Box", plain: "jsno" } } },
    { policies: { a: { container: "Box", forbid: "Map<*, any>" } } },
    { policies: { a: { container: { from: "package", name: "Box" }, deny: "any" } } },
    { policies: { a: { container: "Box", plain: { base: "json", rejects: { explodes: "Date" } } } } },
    { types: { a: { type: "Money", value: "yes" } } },
  ];
  expect(EXAMPLES.filter(({ settings }) => !isValid(validateSettings(settings)))).toEqual([]);
  expect(refused.filter((settings) => isValid(settings))).toEqual([]);
  for (const settings of refused) expect(() => validateSettings(settings)).toThrow("Invalid settings");
});
