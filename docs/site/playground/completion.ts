import type { Completion, CompletionContext, CompletionResult } from "@codemirror/autocomplete";
import { javascriptLanguage } from "@codemirror/lang-javascript";
import type { SyntaxNode, Tree } from "@lezer/common";
import published from "../../../settings.schema.json" with { type: "json" };

interface Schema {
  $ref?: string;
  anyOf?: Schema[];
  items?: Schema;
  properties?: Record<string, Schema>;
  additionalProperties?: Schema | boolean;
  enum?: unknown[];
  const?: unknown;
  type?: string;
}

const ROOT = published as unknown as Schema & { definitions: Record<string, Schema> };

/** A schema with each of its choices, and those of its elements. */
function choicesOf(schema: Schema | boolean | undefined): Schema[] {
  if (typeof schema !== "object") return [];
  const named = schema.$ref && ROOT.definitions[schema.$ref.slice(schema.$ref.lastIndexOf("/") + 1)];
  return named ? choicesOf(named) : [schema, ...[...(schema.anyOf ?? []), schema.items].flatMap(choicesOf)];
}

function schemasAt(path: readonly string[]): Schema[] {
  return path.reduce(
    (schemas, key) =>
      schemas.flatMap(({ properties, additionalProperties }) =>
        choicesOf(properties?.[key] ?? additionalProperties),
      ),
    choicesOf(ROOT),
  );
}

const keysOf = ({ properties = {} }: Schema, suffix: string): Completion[] =>
  Object.keys(properties).map((label) => ({ label, apply: label + suffix, type: "property" }));

const CONTAINERS = ["Array", "Map", "Set", "Record", "Promise"];
const PATTERNS =
  "string number bigint boolean symbol null undefined any unknown primitive object enum class Function literal branded self Date".split(
    " ",
  );

/** The schema takes any text for these keys, so the names come from the code. */
function namesFor(key: string | undefined, code: string): Completion[] {
  const declaredBy = (keywords: string): string[] =>
    [...code.matchAll(new RegExp(String.raw`\b(?:${keywords})\s+([\w$]+)`, "g"))].map(
      ([, name = ""]) => name,
    );
  const names =
    key === "container"
      ? [...declaredBy("class|interface|type|function"), ...CONTAINERS]
      : /^(allow|deny|extends)$/.test(key ?? "")
        ? [...declaredBy("class|interface|type|enum"), ...PATTERNS, ...CONTAINERS]
        : [];
  return names.map((name) => ({ label: JSON.stringify(name), type: "type" }));
}

function valuesOf(schema: Schema): Completion[] {
  const values =
    schema.enum ??
    (schema.type === "boolean" && !("const" in schema) ? [true, false] : [schema.const ?? []].flat());
  return values.map((value) => ({ label: JSON.stringify(value), type: "enum" }));
}

/** The text is one object, or a module that declares or exports some. */
function treeOf(text: string): Tree {
  const isObject = /^(\s|\/\/.*|\/\*[^]*?\*\/)*\{/.test(text);
  return javascriptLanguage.parser
    .configure({ top: isObject ? "SingleExpression" : "Script", dialect: "ts" })
    .parse(text);
}

/** Completes the keys and values of the settings from their JSON Schema. */
export function completeSettings(context: CompletionContext, code: string): CompletionResult | null {
  const { state, pos, explicit } = context;
  const word = context.matchBefore(/"?[\w-]*/);
  if (!word || (word.from === pos && !explicit)) return null;
  const path: string[] = [];
  let nearest: string | undefined;
  for (
    let node: SyntaxNode | null = treeOf(state.doc.toString()).resolveInner(pos, -1);
    node;
    node = node.parent
  ) {
    nearest ??= /^(Array|Object)Expression$/.test(node.name) ? node.name : undefined;
    const key = node.name === "Property" ? node.firstChild : node.getChild("VariableDefinition");
    if (key && key.to < word.from) path.unshift(state.sliceDoc(key.from, key.to).replace(/^["']|["']$/g, ""));
  }
  // The settings start at their first key, wherever the config has them.
  path.splice(
    0,
    Math.max(
      path.findIndex((key) => key in (ROOT.properties ?? {})),
      0,
    ),
  );
  const isValue = nearest === "ArrayExpression" || /[:[]\s*$/.test(state.sliceDoc(0, word.from));
  const [, rest = "", colon] = /^([\w-]*"?)(\s*:)?/.exec(state.sliceDoc(pos)) ?? [];
  const found = isValue
    ? [...schemasAt(path).flatMap(valuesOf), ...namesFor(path.at(-1), code)]
    : schemasAt(path).flatMap((schema) => keysOf(schema, colon ? "" : ": "));
  const options = new Map(found.map((each) => [each.label, each]));
  // The rest of the word goes too, and so does a quote that the editor has closed.
  const to = pos + (word.text.startsWith('"') ? rest : rest.replace('"', "")).length;
  const typed = word.text.replace('"', "").toLowerCase();
  return {
    from: word.from,
    to,
    filter: false,
    options: [...options.values()].filter(({ label }) =>
      label.replace('"', "").toLowerCase().startsWith(typed),
    ),
  };
}
