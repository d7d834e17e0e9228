import { type CatalogEntry, fromPackage } from "../entry.js";
import { jsonBody, STREAMS } from "../profiles.js";

export const nest: CatalogEntry = {
  name: "nest",
  covers: "the result of a controller's route method, unless the project uses `ClassSerializerInterceptor`",
  packages: ["@nestjs/common"],
  policies: [
    {
      container: fromPackage("@nestjs/common")("Get", "Post", "Put", "Patch", "Delete", "All"),
      parameter: "decorated()",
      label: "Nest",
      // A method that takes `@Res()` answers by itself, and may return the response.
      plain: jsonBody(
        ...STREAMS,
        "Observable",
        "StreamableFile",
        "Response",
        "ServerResponse",
        "FastifyReply",
      ),
      receiver: "untyped",
      unless: { names: "ClassSerializerInterceptor" },
    },
  ],
};
