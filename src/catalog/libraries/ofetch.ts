import { hasOwnMember } from "../../compiler/symbols.js";
import type { Adjust } from "../../constraints/plain/index.js";
import { type CatalogEntry, fromPackage } from "../entry.js";
import { BYTES, CONTENT_TYPE, STREAMS } from "../profiles.js";

const madeBy = ["createFetch", "create"];

const response = {
  container: fromPackage("ofetch")("$Fetch"),
  parameter: "T",
  label: "ofetch",
  parsed: true,
  unless: [{ option: ["parseResponse", "onResponse"] }, { argument: "options.responseType", isNot: "json" }],
} as const;

const asForm = {
  option: CONTENT_TYPE.map((name) => `headers.${name}`),
  is: "application/x-www-form-urlencoded",
};

/** Only a plain object, an array and what has a `toJSON` are written as JSON. `fetch` makes text of any other instance. */
const writesItself: Adjust = ({ checker }) => ({
  excuses: ({ type, messageId }) =>
    messageId === "stringified" &&
    (checker.isArrayLikeType(type) ||
      ["toJSON", "toString"].some((name) => hasOwnMember(checker, type, name))),
});

const body = {
  container: response.container,
  parameter: "options.body",
  label: "ofetch",
  plain: {
    base: "json",
    whole: {
      admits: [...BYTES, ...STREAMS, "Blob", "FormData", "URLSearchParams", "RegExp", "Error"],
      rejects: { stringified: "class" },
    },
  },
  receiver: "untyped",
  adjust: writesItself,
  unless: [{ option: "onRequest" }, asForm],
} as const;

export const ofetch: CatalogEntry = {
  name: "ofetch",
  covers: "request bodies and the type claimed for a response, but for `parseResponse` and the hooks",
  packages: ["ofetch"],
  tried: 1,
  policies: [
    { ...response, madeBy },
    { ...response, member: "raw" },
    { ...body, madeBy },
    { ...body, member: "raw" },
  ],
};
