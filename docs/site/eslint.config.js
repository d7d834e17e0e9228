import { defineConfig, globalIgnores } from "eslint/config";
import tseslint from "typescript-eslint";
import containerTypes from "../../dist/index.js";

export default defineConfig(
  globalIgnores(["**/.vitepress/dist", "**/.vitepress/cache", "**/public"]),
  tseslint.configs.recommendedTypeChecked,
  containerTypes.configs.strict,
  { languageOptions: { parserOptions: { project: "tsconfig.json", tsconfigRootDir: import.meta.dirname } } },
  {
    // Tests and scripts have no annotations, so their parameters are `any`.
    files: ["**/*.{js,cjs}"],
    rules: Object.fromEntries(
      ["argument", "assignment", "call", "member-access", "return"].map((use) => [
        `@typescript-eslint/no-unsafe-${use}`,
        "off",
      ]),
    ),
  },
  { files: ["**/*.cjs"], rules: { "@typescript-eslint/no-require-imports": "off" } },
);
