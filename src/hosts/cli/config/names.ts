import { distance } from "fastest-levenshtein";
import { NAMESPACE } from "../../../manifest.js";

/** Each list has the one that is taken first. */
export const OWN_CONFIG_NAMES = ["js", "mjs", "cjs", "ts", "mts", "cts", "json", "jsonc"].map(
  (extension) => `${NAMESPACE}.config.${extension}`,
);

export const ESLINT_CONFIG_NAMES = ["js", "mjs", "cjs", "ts", "mts", "cts"].map(
  (extension) => `eslint.config.${extension}`,
);

/** Whether a file looks meant as the plugin's config, as `.container-typesrc` does. `container-types.ts` may well be code. */
export function isNearConfigName(name: string): boolean {
  const [, stem = "", extension] = /^(.*?)(?:\.([cm]?[jt]sx?|json[c5]?|ya?ml|toml))?$/i.exec(name) ?? [];
  const letters = stem.toLowerCase().replace(/[^a-z]/g, "");
  const endings = ["config", "rc", ...(/^(json|y|t[o])/i.test(extension ?? "") ? [""] : [])];
  const plain = NAMESPACE.replace("-", "");
  return endings.some(
    (ending) => distance(letters, plain + ending) <= 2 && (ending !== "rc" || letters.endsWith(ending)),
  );
}
