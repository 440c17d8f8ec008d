// Runs in the browser: a host page that shows an MCP App through the official bridge.
import { AppBridge, PostMessageTransport } from "@modelcontextprotocol/ext-apps/app-bridge";

window.showApp = async (html, result, theme) => {
  const frame = document.querySelector("iframe");
  const bridge = new AppBridge(null, { name: "test host", version: "1" }, {}, { hostContext: { theme } });
  window.bridge = bridge;
  bridge.onsizechange = ({ height }) => (frame.style.height = `${height}px`);
  const initialized = new Promise((resolve) => (bridge.oninitialized = resolve));
  await bridge.connect(new PostMessageTransport(frame.contentWindow, frame.contentWindow));
  frame.srcdoc = html;
  await initialized;
  await bridge.sendToolInput({ arguments: {} });
  await bridge.sendToolResult(result);
};
