import { type CatalogEntry, fromPackage } from "../entry.js";
import { jsonBody, STREAMS } from "../profiles.js";

export const nest: CatalogEntry = {
  name: "nest",
  covers:
    "the result of a controller's route method, but for `@Render` and an interceptor that may change it",
  packages: ["@nestjs/common"],
  tried: 12,
  policies: [
    {
      container: fromPackage("@nestjs/common")("Get", "Post", "Put", "Patch", "Delete", "All"),
      parameter: "decorated()",
      label: "Nest",
      // A method that takes `@Res()` answers by itself, and may return the response.
      plain: {
        ...jsonBody(...STREAMS, "StreamableFile", "Response", "ServerResponse", "FastifyReply"),
        unwraps: "Observable",
      },
      receiver: "untyped",
      unless: [
        { decorator: "Render" },
        {
          interceptors: ["UseInterceptors", "useGlobalInterceptors", "APP_INTERCEPTOR"],
          from: ["@nestjs/common", "@nestjs/core"],
        },
      ],
    },
  ],
};
