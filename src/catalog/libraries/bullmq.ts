import { type CatalogEntry, fromPackage } from "../entry.js";

const own = fromPackage("bullmq");
const json = {
  label: "BullMQ",
  plain: "json",
  receiver: "typed",
} as const;

/** A flow is a tree of jobs, which paths can follow only so far. */
function dataInFlow(root: string): string[] {
  return [0, 1, 2, 3, 4].map((depth) => `${root}${".children[]".repeat(depth)}.data`);
}

export const bullmq: CatalogEntry = {
  name: "bullmq",
  covers: "job data, results and progress in queues, workers and flows; `Relay#publish`",
  packages: ["bullmq"],
  tried: 6,
  policies: [
    {
      container: own("Queue"),
      member: ["add", "addBulk", "upsertJobScheduler"],
      parameter: ["data", "jobs[].data", "jobTemplate.data"],
      ...json,
    },
    { container: own("Job", "MinimalJob"), member: "updateData", parameter: "data", ...json },
    { container: own("Job", "MinimalJob"), member: "updateProgress", parameter: "progress", ...json },
    { container: own("Worker"), parameter: ["DataType", "ResultType"], ...json },
    {
      container: own("FlowProducer"),
      member: ["add", "addBulk"],
      parameter: [...dataInFlow("flow"), ...dataInFlow("flows[]")],
      ...json,
    },
    { container: own("Relay"), member: "publish", parameter: "data", ...json },
  ],
};
