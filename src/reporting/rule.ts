import { createRequire } from "node:module";
import type { JSONSchema, TSESLint } from "@typescript-eslint/utils";

export const NAMESPACE = "container-types";

export const manifest = createRequire(import.meta.url)("eslint-plugin-container-types/package.json") as {
  name: string;
  version: string;
};

export interface RuleDocs {
  /** The first preset that turns the rule on. */
  preset: "recommended" | "strict";
  /** The options that `strict` gives it. */
  strictOptions?: Record<string, boolean>;
  requiresTypeChecking: true;
}

interface Definition<Options extends readonly unknown[], MessageId extends string> {
  name: string;
  meta: TSESLint.RuleMetaData<MessageId, RuleDocs, Options> & { docs: RuleDocs };
  create: (
    context: Readonly<TSESLint.RuleContext<MessageId, Options>>,
    options: Options,
  ) => TSESLint.RuleListener;
}

function rejectStrayOptions(rule: string, options: unknown, known: readonly string[]): void {
  const stray = options ? Object.keys(options).find((key) => !known.includes(key)) : undefined;
  if (stray === undefined) return;
  const error = new Error(
    `${NAMESPACE}/${rule} has no option ${JSON.stringify(stray)}. Policies go in the config's settings, where all rules share them: ` +
      `settings: { "${NAMESPACE}": { policies: { "a-name": { container: "Box", deny: "Date" } } } }`,
  );
  throw Object.assign(error, { stack: error.message });
}

/** ESLint merges `meta.defaultOptions` once for each config. `RuleCreator` would clone them again for each file. */
export function createRule<Options extends readonly unknown[], MessageId extends string>({
  name,
  meta,
  create,
}: Definition<Options, MessageId>): TSESLint.RuleModule<MessageId, Options, RuleDocs> {
  // The pages ship in the package, so the link is always to the version that is installed.
  const url = `https://unpkg.com/${manifest.name}@${manifest.version}/docs/rules/${name}.md`;
  const [options] = meta.schema as JSONSchema.JSONSchema4ObjectSchema[];
  // ESLint's own error for a policy among the options would not say where it belongs, so the schema lets one through.
  const lenient = {
    ...options,
    type: ["object", "array"],
    additionalProperties: { not: { type: "boolean" } },
  } as JSONSchema.JSONSchema4;
  const known = Object.keys(options?.properties ?? {});
  return {
    name,
    meta: { ...meta, docs: { ...meta.docs, url }, schema: [lenient] },
    create(context) {
      const { options: given } = context;
      rejectStrayOptions(name, given[0], known);
      return create(context, given);
    },
  };
}
