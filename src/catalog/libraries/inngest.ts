import { type CatalogEntry, fromPackage } from "../entry.js";
import { SENT } from "../profiles.js";

const own = fromPackage("inngest");
const sent = { label: "Inngest", ...SENT };
const data = ["payload.data", "payload[].data"];

export const inngest: CatalogEntry = {
  name: "inngest",
  covers: "the `data` of events, and the result of `step.run`",
  packages: ["inngest"],
  policies: [
    { container: own("Inngest"), member: "send", parameter: data, ...sent },
    { container: own("createStepTools"), member: "sendEvent", parameter: data, ...sent },
    { container: own("createStepTools"), member: "run", parameter: "fn()", ...sent },
  ],
};
