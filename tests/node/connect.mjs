// The TypeScript SDK's client, connected to a command over stdio or to a URL.
import { Client, StreamableHTTPClientTransport } from "@modelcontextprotocol/client";
import { StdioClientTransport } from "@modelcontextprotocol/client/stdio";

export async function connect(target) {
  const client = new Client({ name: "fx-tools-tests", version: "1" });
  await client.connect(
    target.startsWith("http:")
      ? new StreamableHTTPClientTransport(new URL(target))
      : new StdioClientTransport({ command: target, args: ["serve"] }),
  );
  return client;
}
