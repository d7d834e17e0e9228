import { createRequire } from "node:module";

export const NAMESPACE = "container-types";

export const manifest = createRequire(import.meta.url)("eslint-plugin-container-types/package.json") as {
  name: string;
  version: string;
};
