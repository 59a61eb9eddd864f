// Each runtime, as a function from the cases to the results, both as JSON.

import { ROOT, run } from "../../_support.ts";
import { output } from "../_peers.ts";
import { workerd } from "./_servers.ts";
import { bundle, MODULES } from "./_tools.ts";

const JOBS = `${ROOT}tests/interop/runtimes/_jobs.ts`;

/** Runs a script that has `json` and leaves its answer in `results`. */
function script(dir, [program, ...args], body, stdin) {
  Deno.writeTextFileSync(
    dir.at("main.mjs"),
    `import { text } from "node:stream/consumers";
    const json = await text(process.stdin);
    ${body}
    process.stdout.write(results);`,
  );
  const env = { NODE_PATH: MODULES, DO_NOT_TRACK: "1" };
  return output(run(program, [...args, dir.at("main.mjs")], { stdin, env }));
}

const importing = (path) => `const results = await (await import("${path}")).runCases(json);`;

/** Deno is given no permission at all. */
function inDeno(dir, json) {
  const command = [Deno.execPath(), "run", "--no-prompt", "--config", `${ROOT}deno.json`];
  const body = `import { runCases } from "${JOBS}"; const results = await runCases(json);`;
  return script(dir, command, body, json);
}

async function inNode(dir, json) {
  await bundle(JOBS, dir.at("jobs.mjs"));
  return await script(dir, [`${MODULES}/.bin/node`], importing("./jobs.mjs"), json);
}

const inBun = (dir, json) =>
  script(dir, [`${MODULES}/.bin/bun`, "--no-install"], importing(JOBS), json);

const inWorkerd = (settings) => async (dir, json) => {
  Deno.writeTextFileSync(
    dir.at("entry.js"),
    `import { runCases } from "${JOBS}";
    export default { fetch: async (request) => new Response(await runCases(await request.text())) };`,
  );
  await bundle(dir.at("entry.js"), dir.at("worker.js"));
  await using server = await workerd(dir, settings);
  const response = await fetch(server.url, { method: "POST", body: json });
  const text = await response.text();
  if (!response.ok) throw new Error(`${text}: ${server.log}`);
  return text;
};

const inChromium = (policy) => async (dir, json) => {
  await bundle(JOBS, dir.at("jobs.js"));
  const pages = {
    "/": ["text/html", `<script type="module" src="page.js"></script>`],
    "/page.js": [
      "text/javascript",
      `import { runCases } from "./jobs.js";
      globalThis.results = fetch("cases").then((response) => response.text()).then(runCases);`,
    ],
    "/jobs.js": ["text/javascript", Deno.readTextFileSync(dir.at("jobs.js"))],
    "/cases": ["application/json", json],
  };
  await using server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, ({ url }) => {
    const [type, body] = pages[new URL(url).pathname] ?? ["text/plain", ""];
    return new Response(body, {
      headers: { "content-type": type, "content-security-policy": policy },
    });
  });
  const body = `import { chromium } from "${MODULES}/playwright-core/index.mjs";
    const browser = await chromium.launch({ executablePath: "/usr/bin/chromium" });
    const page = await browser.newPage();
    page.on("pageerror", (error) => { throw error; });
    await page.goto("http://127.0.0.1:${server.addr.port}/");
    const results = await page.evaluate(() => globalThis.results).finally(() => browser.close());`;
  return await script(dir, [`${MODULES}/.bin/node`], body, "");
};

const WORKERD = { agent: /^Cloudflare-Workers$/, lacks: ["xz", "zstd"] };
const CHROMIUM = { agent: /HeadlessChrome/, lacks: ["zstd"] };

/** Deno comes first. `agent` and `kernels` are what the code must find itself running on. */
export const RUNTIMES = [
  { name: "Deno", run: inDeno, agent: /^Deno\//, kernels: "wasm", lacks: [] },
  { name: "Node 20", run: inNode, agent: /^Node\.js\/20\./, kernels: "wasm", lacks: ["zstd"] },
  { name: "Bun", run: inBun, agent: /^Bun\//, kernels: "wasm", lacks: [] },
  {
    ...WORKERD,
    name: "workerd with wasm",
    run: inWorkerd({ date: "2025-06-01" }),
    kernels: "wasm",
  },
  {
    ...WORKERD,
    name: "workerd without wasm",
    run: inWorkerd({ date: "2025-05-01" }),
    kernels: "twins",
  },
  {
    ...WORKERD,
    name: "workerd with Node's modules",
    run: inWorkerd({ date: "2026-01-01", flags: ["nodejs_compat"] }),
    lacks: ["xz"],
    kernels: "wasm",
  },
  {
    ...CHROMIUM,
    name: "Chromium",
    run: inChromium("default-src 'self' 'wasm-unsafe-eval'"),
    kernels: "wasm",
  },
  {
    ...CHROMIUM,
    name: "Chromium without wasm",
    run: inChromium("default-src 'self'"),
    kernels: "twins",
    lacks: ["xz", "zstd"],
  },
];
