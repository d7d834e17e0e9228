import { type CatalogEntry, fromPackage } from "../entry.js";

const own = fromPackage("bull");
const json = { label: "Bull", plain: "json", receiver: "typed" } as const;

export const bull: CatalogEntry = {
  name: "bull",
  covers: "job data and results",
  packages: ["bull"],
  tried: 4,
  policies: [
    { container: own("Queue"), member: ["add", "addBulk"], parameter: ["data", "jobs[].data"], ...json },
    { container: own("Job"), member: "update", parameter: "data", ...json },
    { container: own("Queue"), member: "process", parameter: "callback()", ...json, receiver: "untyped" },
  ],
};
