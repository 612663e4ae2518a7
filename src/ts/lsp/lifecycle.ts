/** The protocol's order of events: nothing is answered before `initialize` or after `shutdown`. */
import {
  ErrorCodes,
  Message,
  type MessageStrategy,
  type MessageWriter,
  type ResponseMessage,
} from "vscode-languageserver/node";

export function lifecycle(writer: MessageWriter): MessageStrategy & { isShutDown(): boolean } {
  let stage: "new" | "running" | "shut down" = "new";

  function refusal(method: string): ResponseMessage["error"] {
    if (stage === "shut down") return { code: ErrorCodes.InvalidRequest, message: "the server has been shut down" };
    if (stage === "new" && method !== "initialize") {
      return { code: ErrorCodes.ServerNotInitialized, message: "`initialize` must come first" };
    }
    if (stage === "running" && method === "initialize") {
      return { code: ErrorCodes.InvalidRequest, message: "`initialize` may be sent only once" };
    }
  }

  return {
    isShutDown: () => stage === "shut down",
    handleMessage(message, next) {
      if (Message.isNotification(message) && stage !== "running" && message.method !== "exit") return;
      if (Message.isRequest(message)) {
        const response: ResponseMessage = { jsonrpc: "2.0", id: message.id, error: refusal(message.method) };
        if (response.error) return writer.write(response);
        stage = message.method === "shutdown" ? "shut down" : "running";
      }
      return next(message);
    },
  };
}
