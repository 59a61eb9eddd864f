// `deno serve` and workerd as child processes on loopback.

import { ROOT } from "../../_support.ts";
import { MODULES } from "./_tools.ts";

/** Starts a server and waits until it prints its port. `log` is all that it has printed. */
async function start(program, args, env, portPattern) {
  const child = new Deno.Command(program, {
    args,
    env: { NO_COLOR: "1", ...env },
    stdin: "null",
    stdout: "piped",
    stderr: "piped",
  }).spawn();
  const { promise, resolve, reject } = Promise.withResolvers();
  const server = {
    log: "",
    async [Symbol.asyncDispose]() {
      child.kill("SIGKILL");
      await ended;
    },
  };
  const listen = async (stream) => {
    for await (const text of stream.pipeThrough(new TextDecoderStream())) {
      const port = portPattern.exec(server.log += text)?.[1];
      if (port) resolve(Number(port));
    }
  };
  const ended = Promise.all([child.status, listen(child.stdout), listen(child.stderr)])
    .then(() => reject(new Error(`${program} ended: ${server.log}`)));
  server.port = await promise;
  server.url = `http://127.0.0.1:${server.port}`;
  return server;
}

export function denoServe(entry, permissions, env) {
  const args = ["serve", "--no-prompt", "--host=127.0.0.1", "--port=0", ...permissions];
  const config = ["--config", `${ROOT}deno.json`];
  return start(Deno.execPath(), [...args, ...config, entry], env, /127\.0\.0\.1:(\d+)\//);
}

/** Serves `worker.js` of a folder. It can fetch from the address `outbound` and from no other. */
export function workerd(dir, { date, flags = [], vars = {}, outbound }) {
  const bindings = Object.entries(vars).map(([name, text]) => `(name="${name}", text="${text}")`);
  const outside = outbound
    ? `external = (address = "${outbound}", http = ())`
    : "network = (allow = [])";
  Deno.writeTextFileSync(
    dir.at("config.capnp"),
    `using Workerd = import "/workerd/workerd.capnp";
    const config :Workerd.Config = (
      services = [
        (name = "main", worker = (
          modules = [(name = "worker.js", esModule = embed "worker.js")],
          compatibilityDate = "${date}",
          compatibilityFlags = ${JSON.stringify(flags)},
          bindings = [${bindings}],
        )),
        (name = "internet", ${outside}),
      ],
      sockets = [(name = "http", address = "127.0.0.1:0", http = (), service = "main")],
    );`,
  );
  const args = ["serve", dir.at("config.capnp"), "--control-fd=1"];
  return start(`${MODULES}/.bin/workerd`, args, {}, /"port":(\d+)\D/);
}
