import type { Completion, CompletionContext, CompletionResult } from "@codemirror/autocomplete";
import { syntaxTree } from "@codemirror/language";
import type { SyntaxNode } from "@lezer/common";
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

const keysOf = ({ properties = {} }: Schema): Completion[] =>
  Object.keys(properties).map((label) => ({ label, apply: `${label}: `, type: "property" }));

function valuesOf(schema: Schema): Completion[] {
  const values =
    schema.enum ??
    (schema.type === "boolean" && !("const" in schema) ? [true, false] : [schema.const ?? []].flat());
  return values.map((value) => ({ label: JSON.stringify(value), type: "enum" }));
}

/** Completes the keys and values of the settings from their JSON Schema. */
export function completeSettings(context: CompletionContext): CompletionResult | null {
  const { state, pos, explicit } = context;
  const word = context.matchBefore(/"?[\w-]*/);
  if (!word || (word.from === pos && !explicit)) return null;
  const path: string[] = [];
  for (let node: SyntaxNode | null = syntaxTree(state).resolveInner(pos, -1); node; node = node.parent) {
    const key = node.name === "Property" ? node.firstChild : null;
    if (key && key.to < word.from) path.unshift(state.sliceDoc(key.from, key.to).replace(/^["']|["']$/g, ""));
  }
  const isValue = /[:[]\s*$/.test(state.sliceDoc(0, word.from));
  const options = new Map(
    schemasAt(path)
      .flatMap(isValue ? valuesOf : keysOf)
      .map((each) => [each.label, each]),
  );
  // The editor has closed a quote that was just opened.
  const to = word.text.startsWith('"') && state.sliceDoc(pos, pos + 1) === '"' ? pos + 1 : pos;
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
