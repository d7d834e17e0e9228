import { type CatalogEntry, fromPackage } from "../entry.js";
import { jsonBody, STREAMS, VIEWS } from "../profiles.js";

const own = fromPackage("fastify");
const reply = {
  label: "Fastify",
  plain: jsonBody(...VIEWS, ...STREAMS, "Response", "FastifyReply", "Error"),
  receiver: "untyped",
  unless: [
    { option: ["schema.response", "serializerCompiler", "preSerialization"] },
    { calls: "addHook", with: "preSerialization" },
    { calls: ["setReplySerializer", "serializer"] },
  ],
} as const;

export const fastify: CatalogEntry = {
  name: "fastify",
  covers: "`reply.send` and a handler's result, but for a response schema or a serialiser",
  packages: ["fastify"],
  tried: 5,
  policies: [
    {
      container: own("FastifyReply"),
      member: "send",
      parameter: ["args", "payload"],
      ...reply,
    },
    {
      container: own("FastifyInstance"),
      member: ["get", "post", "put", "patch", "delete", "all", "route"],
      parameter: ["handler()", "opts.handler()"],
      ...reply,
    },
  ],
};
