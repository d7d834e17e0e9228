import { createRequire } from "node:module";
import type { TSESLint } from "@typescript-eslint/utils";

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

/** ESLint merges `meta.defaultOptions` once for each config. `RuleCreator` would clone them again for each file. */
export function createRule<Options extends readonly unknown[], MessageId extends string>({
  name,
  meta,
  create,
}: Definition<Options, MessageId>): TSESLint.RuleModule<MessageId, Options, RuleDocs> {
  // The pages ship in the package, so the link is always to the version that is installed.
  const url = `https://unpkg.com/${manifest.name}@${manifest.version}/docs/rules/${name}.md`;
  return {
    name,
    meta: { ...meta, docs: { ...meta.docs, url } },
    create: (context) => create(context, context.options),
  };
}
