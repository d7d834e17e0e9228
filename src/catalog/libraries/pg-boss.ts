import { type CatalogEntry, fromPackage } from "../entry.js";
import { SENT } from "../profiles.js";

const boss = { container: fromPackage("pg-boss")("PgBoss"), label: "pg-boss" };

export const pgBoss: CatalogEntry = {
  name: "pg-boss",
  covers: "job data, and the type that `work` claims for it",
  packages: ["pg-boss"],
  tried: 10,
  policies: [
    {
      ...boss,
      member: ["send", "sendAfter", "sendThrottled", "sendDebounced", "publish", "schedule", "insert"],
      parameter: ["data", "request.data", "jobs[].data"],
      ...SENT,
    },
    { ...boss, member: "work", parameter: "ReqData", parsed: "converted" },
  ],
};
