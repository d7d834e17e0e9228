import { type CatalogEntry, fromPackage } from "../entry.js";
import { BYTES, jsonBody } from "../profiles.js";

export const socketIo: CatalogEntry = {
  name: "socket-io",
  covers:
    "what the server and the client emit, but for binary data, an acknowledgement and a parser of one's own",
  packages: ["socket.io", "socket.io-client"],
  tried: 4,
  policies: [
    {
      container: [
        fromPackage("socket.io")(
          "Server",
          "Namespace",
          "Socket",
          "BroadcastOperator",
          "RemoteSocket",
          "StrictEventEmitter",
        ),
        fromPackage("socket.io-client")("Socket"),
      ],
      member: ["emit", "emitWithAck", "send"],
      parameter: "args",
      label: "socket.io",
      plain: { ...jsonBody("function"), admits: [...BYTES, "Blob"] },
      receiver: "typed",
      unless: {
        option: "parser",
        of: ["Server", "Manager", "io", "connect", "WebSocketGateway", "createIOServer"],
        from: ["socket.io", "socket.io-client", "@nestjs/websockets", "@nestjs/platform-socket.io"],
      },
    },
  ],
};
