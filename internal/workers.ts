/**
 * The worker pool. Workers are only ever a speed-up: where one cannot start, for want of a
 * permission or an API, there are none and the caller does the same work itself.
 *
 * @module
 */

import { ParseError, type Position } from "./errors.ts";
import { isGranted, keepAliveSwitch } from "./host.ts";

/** A `ParseError` in a form that survives `postMessage`. */
export type PackedError = [code: string, reason: string, position: Position];

export function packError(error: ParseError): PackedError {
  const { source, line, byteOffset, recordId } = error;
  return [error.code, error.reason, { source, line, byteOffset, recordId }];
}

export function unpackError(packed: PackedError): ParseError {
  return new ParseError(...packed);
}

type Reply = { ready: true } | { result: unknown } | { error: unknown };

/** A worker that answers calls in order. While it has none, it does not keep the process alive. */
export class PoolWorker {
  state: "starting" | "ready" | "failed" = "starting";
  #worker: Worker;
  #keepAlive: (worker: Worker, on: boolean) => void;
  #calls: { resolve(value: unknown): void; reject(reason: unknown): void }[] = [];
  #waiting: (() => void)[] = [];

  constructor(entry: string, keepAlive: (worker: Worker, on: boolean) => void) {
    this.#keepAlive = keepAlive;
    this.#worker = new Worker(entry, { type: "module" });
    this.#worker.onmessage = ({ data }: MessageEvent<Reply>) => {
      if ("ready" in data) this.state = "ready";
      else if ("error" in data) this.#calls.shift()!.reject(data.error);
      else this.#calls.shift()!.resolve(data.result);
      this.#settle();
    };
    this.#worker.onerror = (event) => {
      event.preventDefault();
      this.state = "failed";
      const error = new Error(`Cannot finish: a worker thread failed: ${event.message}`);
      for (const call of this.#calls.splice(0)) call.reject(error);
      this.#settle();
    };
    keepAlive(this.#worker, false);
  }

  /** The number of calls not yet answered. */
  get load(): number {
    return this.#calls.length;
  }

  /** Waits until the worker has loaded its code, and tells whether it could. */
  async started(): Promise<boolean> {
    if (this.state === "starting") {
      this.#keepAlive(this.#worker, true);
      await new Promise<void>((resolve) => this.#waiting.push(resolve));
    }
    return this.state === "ready";
  }

  /** Sends a job to a worker that is ready. */
  call<Result>(job: unknown, transfer: ArrayBuffer[] = []): Promise<Result> {
    return new Promise((resolve, reject) => {
      if (this.state !== "ready") throw new Error("Cannot finish: a worker thread failed");
      this.#worker.postMessage(job, transfer);
      this.#calls.push({ resolve: resolve as (value: unknown) => void, reject });
      this.#keepAlive(this.#worker, true);
    });
  }

  #settle(): void {
    for (const wake of this.#waiting.splice(0)) wake();
    if (this.#calls.length === 0) this.#keepAlive(this.#worker, false);
  }
}

const pools = new Map<string, PoolWorker[]>();

/**
 * Returns up to `count` workers that run the `_worker` file beside `moduleUrl`, starting them if
 * need be. In a bundle, the module has another name and that file is gone, so there are none.
 */
export function workersBeside(moduleUrl: string | undefined, count: number): PoolWorker[] {
  const entry = moduleUrl?.replace(/\/_pool\.([jt]s)$/, "/_worker.$1");
  if (!entry || entry === moduleUrl || count < 1 || typeof Worker === "undefined") return [];
  const keepAlive = keepAliveSwitch();
  if (!keepAlive || (entry.startsWith("file:") && !isGranted("read", new URL("..", entry)))) {
    return [];
  }
  const pool = pools.get(entry) ?? [];
  pools.set(entry, pool);
  try {
    while (pool.length < count) pool.push(new PoolWorker(entry, keepAlive));
  } catch {
    // The host refused a worker, as a page does for another origin's script.
  }
  return pool.slice(0, count).filter((worker) => worker.state !== "failed");
}

/** Answers calls, in a worker's entry file. */
export function serve<Job>(
  handle: (job: Job) => Promise<[result: unknown, transfer: ArrayBuffer[]]>,
): void {
  const scope = globalThis as unknown as Worker;
  let previous = Promise.resolve();
  scope.onmessage = ({ data }: MessageEvent<Job>) => {
    previous = previous.then(() => handle(data)).then(
      ([result, transfer]) => scope.postMessage({ result }, transfer),
      (error) => scope.postMessage({ error }),
    );
  };
  scope.postMessage({ ready: true });
}
