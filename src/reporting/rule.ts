import { createRequire } from "node:module";
import { ESLintUtils } from "@typescript-eslint/utils";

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

/** The pages ship in the package, so the link is always to the version that is installed. */
export const createRule = ESLintUtils.RuleCreator<RuleDocs>(
  (name) => `https://unpkg.com/${manifest.name}@${manifest.version}/docs/rules/${name}.md`,
);
