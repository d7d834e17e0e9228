import { type CatalogEntry, fromPackage } from "../entry.js";
import { SENT } from "../profiles.js";

const own = fromPackage("inngest");
const sent = { label: "Inngest", ...SENT, unless: { option: "middleware", of: "Inngest" } };
const data = ["payload.data", "payload[].data"];

export const inngest: CatalogEntry = {
  name: "inngest",
  covers: "the `data` of events, and the result of `step.run`, but for middleware",
  packages: ["inngest"],
  tried: 4,
  policies: [
    { container: own("Inngest"), member: "send", parameter: data },
    { container: own("createStepTools"), member: "sendEvent", parameter: data },
    { container: own("createStepTools"), member: "run", parameter: "fn()" },
  ].flatMap((target) => [
    { ...target, ...sent, unless: [sent.unless, { since: 4 }] },
    { ...target, ...sent, plain: { base: "json", rejects: { dropped: "bigint" } }, when: { since: 4 } },
  ]),
};
