import { invocationsOf } from "../../compiler/syntax/invocations.js";
import { type CatalogEntry, fromPackage } from "../entry.js";

export const vue: CatalogEntry = {
  name: "vue",
  covers: "an instance with `#private` fields in `reactive` or `ref`, but for `markRaw`",
  packages: ["@vue/reactivity"],
  tried: 3,
  policies: [
    {
      container: fromPackage("@vue/reactivity")("reactive", "ref"),
      parameter: "T",
      plain: { base: "any", withPrivateFields: "proxied" },
      // A written type argument does not show that what is put in later is marked.
      adjust: ({ node, value }) => ({
        exempt: !value && invocationsOf(node.getSourceFile(), "markRaw").length > 0,
      }),
    },
  ],
};
