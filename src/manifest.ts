import { createRequire } from "node:module";

export const NAMESPACE = "container-types";

export const manifest = createRequire(import.meta.url)("eslint-plugin-container-types/package.json") as {
  name: string;
  version: string;
  optionalDependencies: Partial<Record<string, string>>;
};

/** The pages ship in the package, so the link is always to the version that is installed. */
export const docsUrl = (page: string): string =>
  `https://unpkg.com/${manifest.name}@${manifest.version}/docs/${page}.md`;
