// Makes the calls on standard input and prints their results: node replay.mjs COMMAND_OR_URL
import { readFileSync } from "node:fs";
import { connect } from "./connect.mjs";

const client = await connect(process.argv[2]);
// With the tools listed, the client checks each result against its output schema.
await client.listTools();
const results = [];
for (const call of JSON.parse(readFileSync(0, "utf8"))) {
  results.push(await client.callTool({ name: call.tool, arguments: call.arguments }));
}
await client.close();
console.log(JSON.stringify(results));
