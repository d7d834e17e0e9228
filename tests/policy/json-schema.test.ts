import path from "node:path";
import { toJsonSchema } from "@valibot/to-json-schema";
import { Ajv } from "ajv";
import { format, resolveConfig } from "prettier";
import * as v from "valibot";
import { expect, test } from "vitest";
import { SETTINGS, validateSettings } from "../../src/policy/schema.js";
import { EXAMPLES } from "../docs/examples.js";
import { ROOT } from "../support/folders.js";

/** A schema that chooses by its input becomes the union of its choices, each defined once. */
function generate() {
  const definitions = {};
  const names = new Map<string, string>();
  const overrideSchema = ({ valibotSchema }) => {
    if (valibotSchema.type === "never") return { not: {} };
    if (valibotSchema.type !== "lazy") return undefined;
    const [only, ...others] = valibotSchema.options.map(convert);
    const schema = others.length > 0 ? { anyOf: [only, ...others] } : only;
    const text = JSON.stringify(schema);
    if (!names.has(text)) names.set(text, `part${names.size}`);
    definitions[names.get(text)!] = schema;
    return { $ref: `#/definitions/${names.get(text)}` };
  };
  // Whether a pattern parses is more than JSON Schema can say.
  const convert = (schema) => {
    const { $schema, $defs, ...converted } = toJsonSchema(schema, { overrideSchema, errorMode: "ignore" });
    return converted;
  };
  const root = convert(v.union((SETTINGS as never as { options: never[] }).options)).anyOf![0] as object;
  return {
    $schema: "http://json-schema.org/draft-07/schema#",
    title: 'settings["container-types"]',
    ...root,
    definitions,
  };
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
