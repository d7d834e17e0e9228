import { type CatalogEntry, fromPackage } from "../entry.js";
import { SENT } from "../profiles.js";

const boss = { container: fromPackage("pg-boss")("PgBoss"), label: "pg-boss" };

export const pgBoss: CatalogEntry = {
  name: "pg-boss",
  covers: "job data, and the type that `work`, `fetch` and `getJobById` claim for it",
  packages: ["pg-boss"],
  tried: 12,
  policies: [
    {
      ...boss,
      member: [
        "send",
        "sendAfter",
        "sendThrottled",
        "sendDebounced",
        "publish",
        "schedule",
        "insert",
        "update",
        "upsert",
        "flow",
      ],
      parameter: ["data", "request.data", "jobs[].data"],
      ...SENT,
    },
    { ...boss, member: "work", parameter: "ReqData", parsed: "converted" },
    { ...boss, member: "fetch", parameter: "return[].data", parsed: "converted" },
    {
      ...boss,
      member: "getJobById",
      parameter: "return.data",
      parsed: "converted",
    },
  ],
};
