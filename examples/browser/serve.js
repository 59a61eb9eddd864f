// Bundles the worker and serves the page: deno run -A examples/browser/serve.js [PORT]
// To publish the page, put index.html, page.js and the bundled worker.js on any static host.

const here = import.meta.dirname;
const bundle = await new Deno.Command(Deno.execPath(), {
  args: ["bundle", "--quiet", "--platform=browser", "--minify", "worker.js"],
  cwd: here,
  stderr: "inherit",
}).output();
if (!bundle.success) Deno.exit(1);

const files = new Map([
  ["/", ["text/html", await Deno.readFile(`${here}/index.html`)]],
  ["/page.js", ["text/javascript", await Deno.readFile(`${here}/page.js`)]],
  ["/worker.js", ["text/javascript", bundle.stdout]],
]);

Deno.serve({ hostname: "127.0.0.1", port: Number(Deno.args[0] ?? 8000) }, (request) => {
  const [type, body] = files.get(new URL(request.url).pathname) ?? [];
  if (!body) return new Response("Not found", { status: 404 });
  // The browser itself then refuses fetch and its kin, in the page and in the worker.
  const headers = { "content-type": type, "content-security-policy": "connect-src 'none'" };
  return new Response(body, { headers });
});
