import { type CatalogEntry, fromPackage } from "../entry.js";
import { jsonBody } from "../profiles.js";

const [client, workflow] = [fromPackage("@temporalio/client"), fromPackage("@temporalio/workflow")];
const payload = {
  label: "Temporal",
  plain: jsonBody("Uint8Array"),
  receiver: "alike",
  unless: { sets: "payloadConverterPath", from: ["@temporalio/common", "@temporalio/worker"] },
} as const;

export const temporal: CatalogEntry = {
  name: "temporal",
  covers:
    "the arguments of workflows, signals, queries and updates, and those and the results of activities, but for a payload converter",
  packages: ["@temporalio/client", "@temporalio/workflow"],
  tried: 1,
  policies: [
    {
      container: client("WorkflowClient"),
      member: ["start", "execute", "signalWithStart"],
      parameter: ["options.args[]", "options.signalArgs[]"],
      ...payload,
    },
    {
      container: [client("WorkflowHandle"), fromPackage("@temporalio/common")("BaseWorkflowHandle")],
      member: ["signal", "query"],
      parameter: "args",
      ...payload,
    },
    {
      container: client("WorkflowHandle"),
      member: ["executeUpdate", "startUpdate"],
      parameter: "options.args[]",
      ...payload,
    },
    { container: workflow("startChild", "executeChild"), parameter: "options.args[]", ...payload },
    {
      container: workflow("proxyActivities", "proxyLocalActivities"),
      parameter: ["A[](...)", "A[]()"],
      ...payload,
    },
  ],
};
