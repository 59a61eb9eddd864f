/**
 * Serves files from an object of names and bytes, on loopback. `tamper(response, request)` may
 * replace each answer. `server.sent` counts the bytes of the bodies.
 */
export function serveFiles(files, { ignoreRange = false, tamper = (response) => response } = {}) {
  const server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, (request) => {
    self.requests++;
    return tamper(answer(request), request);
  });
  function answer(request) {
    const bytes = files[decodeURIComponent(new URL(request.url).pathname.slice(1))];
    if (!bytes) return new Response("<html>", { status: 404 });
    const [, from, to] = /^bytes=(\d+)-(\d+)$/.exec(request.headers.get("range"))?.map(Number) ??
      [];
    if (ignoreRange || from === undefined) {
      self.sent += bytes.length;
      return new Response(bytes);
    }
    if (from >= bytes.length) return new Response(null, { status: 416 });
    const part = bytes.subarray(from, to + 1);
    self.sent += part.length;
    const headers = { "content-range": `bytes ${from}-${from + part.length - 1}/${bytes.length}` };
    return new Response(part, { status: 206, headers });
  }
  const self = {
    sent: 0,
    requests: 0,
    url: (name) => new URL(`http://127.0.0.1:${server.addr.port}/${name}`),
    [Symbol.asyncDispose]: () => server.shutdown(),
  };
  return self;
}
