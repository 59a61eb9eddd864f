// A real Slurm of one node, with its own configuration, state and ports. It needs root.

import assert from "node:assert/strict";
import { run, tempDir } from "../_support.ts";

/** Waits for something that a loaded machine may take long over. */
export async function until(what, isDone) {
  for (const end = Date.now() + 180_000; !await isDone();) {
    assert.ok(Date.now() < end, `Gave up waiting until ${what}`);
    await new Promise((resolve) => setTimeout(resolve, 250));
  }
}

function freePorts(count) {
  const held = Array.from({ length: count }, () => Deno.listen({ hostname: "127.0.0.1", port: 0 }));
  const ports = held.map(({ addr }) => addr.port);
  for (const listener of held) listener.close();
  return ports;
}

const configuration = (folder, [controllerPort, nodePort]) => `
ClusterName=seqs
SlurmctldHost=localhost(127.0.0.1)
SlurmctldPort=${controllerPort}
SlurmdPort=${nodePort}
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
SlurmUser=root
AuthType=auth/none
CredType=cred/none
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
StateSaveLocation=${folder}/state
SlurmdSpoolDir=${folder}/spool
SlurmctldPidFile=${folder}/slurmctld.pid
SlurmdPidFile=${folder}/slurmd.pid
SlurmctldLogFile=${folder}/slurmctld.log
SlurmdLogFile=${folder}/slurmd.log
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU_Memory
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
MessageTimeout=60
BatchStartTimeout=120
KillWait=5
ReturnToService=2
NodeName=localhost NodeAddr=127.0.0.1 CPUs=2 RealMemory=4000
PartitionName=all Nodes=localhost Default=YES State=UP
`;

/** Returns the addresses that listen on a port, as the kernel writes them. */
function listeners(port) {
  const end = `:${port.toString(16).toUpperCase().padStart(4, "0")}`;
  return Deno.readTextFileSync("/proc/net/tcp").split("\n").map((line) => line.trim().split(/ +/))
    .filter(([, address, , state]) => state === "0A" && address.endsWith(end))
    .map(([, address]) => address.slice(0, -end.length));
}

/** `await using` cancels its jobs and stops it. Every Slurm command needs its `env`. */
export async function startSlurm() {
  // The daemons ask nobody for a password, and they listen at the address of the host's name.
  const { stdout: addresses } = await run("getent", ["ahostsv4", Deno.hostname()]);
  assert.match(addresses, /^(127\..*\n)+$/, "The host's name must resolve to loopback alone");

  await using stack = new AsyncDisposableStack();
  const dir = stack.use(tempDir());
  const ports = freePorts(2);
  for (const name of ["state", "spool"]) Deno.mkdirSync(dir.at(name));
  Deno.writeTextFileSync(dir.at("slurm.conf"), configuration(dir.path, ports));
  const env = { SLURM_CONF: dir.at("slurm.conf") };
  const ask = async (program, ...args) => (await run(program, args, { env })).stdout.trim();

  let failure;
  for (const [i, words] of [["slurmctld", "-D"], ["slurmd", "-D", "-N", "localhost"]].entries()) {
    // The kernel ends the daemon even if the test is killed.
    const args = ["--pdeathsig", "TERM", `/usr/sbin/${words[0]}`, ...words.slice(1)];
    const options = { args, env, stdin: "null", stdout: "null", stderr: "piped" };
    const daemon = new Deno.Command("setpriv", options).spawn();
    let isRunning = true;
    const ended = daemon.output().then(({ stderr }) => {
      isRunning = false;
      failure ??= `${words[0]} ended:\n${new TextDecoder().decode(stderr)}`;
    });
    stack.defer(async () => {
      if (isRunning) daemon.kill("SIGTERM");
      const timer = setTimeout(() => daemon.kill("SIGKILL"), 20_000);
      await ended.finally(() => clearTimeout(timer));
    });
    await until(`${words[0]} listens`, () => {
      assert.equal(failure, undefined);
      return listeners(ports[i]).length > 0;
    });
    for (const address of listeners(ports[i])) assert.match(address, /7F$/, "Not on loopback");
  }
  await until("the node is idle", async () => await ask("sinfo", "-h", "-o", "%T") === "idle");
  stack.defer(async () => {
    await ask("scancel", "--partition=all");
    await until("no job is left", async () => await ask("squeue", "-h") === "");
  });
  const running = stack.move();
  return { env, ask, [Symbol.asyncDispose]: () => running.disposeAsync() };
}
