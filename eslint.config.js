import { defineConfig, globalIgnores } from "eslint/config";
import containerTypes from "eslint-plugin-container-types";
import eslintPlugin from "eslint-plugin-eslint-plugin";
import tseslint from "typescript-eslint";

export default defineConfig(
  // The example's faults are its point. `npm run demo` lints it.
  // The site has dependencies, and so a config, of its own.
  globalIgnores(["dist", "**/.tmp", "docs/example", "docs/site", "tests/fixtures"]),
  tseslint.configs.recommendedTypeChecked,
  containerTypes.configs.strict,
  {
    languageOptions: {
      parserOptions: {
        project: ["tsconfig.json", "tests/tsconfig.json"],
        tsconfigRootDir: import.meta.dirname,
      },
    },
    linterOptions: { reportUnusedDisableDirectives: "error" },
  },
  {
    files: ["*.ts", "rules/**", "src/**"],
    extends: [tseslint.configs.strictTypeChecked],
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      // A base class's default names the parameters that its subclasses get, and they return other instances.
      "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_" }],
      "@typescript-eslint/prefer-return-this-type": "off",
      "@typescript-eslint/no-restricted-imports": [
        "error",
        ...["typescript", "ts-api-utils"].map((name) => ({
          name,
          allowTypeImports: true,
          message: "Take it from src/compiler/typescript.ts, which loads it faster.",
        })),
      ],
    },
  },
  {
    files: ["src/compiler/typescript.ts"],
    rules: { "@typescript-eslint/no-restricted-imports": "off" },
  },
  {
    // The adapter turns the numbers of one compiler into the enums of another.
    files: ["src/compiler/native/**"],
    rules: { "@typescript-eslint/no-unsafe-enum-assignment": "off" },
  },
  {
    files: ["src/hosts/eslint/**"],
    extends: [eslintPlugin.configs.recommended],
  },
  {
    // Tests and tool configs have no annotations, so their parameters are `any`.
    files: ["tests/**", "scripts/**", ".*.js"],
    rules: Object.fromEntries(
      ["argument", "assignment", "call", "member-access", "return"].map((use) => [
        `@typescript-eslint/no-unsafe-${use}`,
        "off",
      ]),
    ),
  },
);
