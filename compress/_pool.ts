import { type PoolWorker, workersBeside } from "../internal/workers.ts";
import { type Buffers, type Done, type Job, runJob } from "./_jobs.ts";
// Loads nothing, but makes `deno pack` compile the worker's entry file.
import type {} from "./_worker.ts";

export function compressionWorkers(threads: number): PoolWorker[] {
  return workersBeside(import.meta.url, threads - 1);
}

export function send(worker: PoolWorker, job: Job): Promise<Done> {
  return worker.call(job, [job.input.buffer, job.output.buffer]);
}

/** Gives a job to a worker that has fewer than `most`, or else does it at once. */
export function share(
  workers: PoolWorker[],
  job: Job,
  most = 3,
): Promise<Done> {
  const ready = workers.filter((worker) => worker.state === "ready");
  const worker = ready.find(({ load }) => load === 0) ?? ready.find(({ load }) => load < most);
  return worker ? send(worker, job) : runJob(job);
}

/** Buffer pairs of one size, used again once their job's result has been consumed. */
export class BufferPool {
  #free: Buffers[] = [];
  #inputSize: number;
  #outputSize: number;

  constructor(inputSize: number, outputSize: number) {
    this.#inputSize = inputSize;
    this.#outputSize = outputSize;
  }

  take(): Buffers {
    return this.#free.pop() ??
      { input: new Uint8Array(this.#inputSize), output: new Uint8Array(this.#outputSize) };
  }

  release({ input, output }: Buffers): void {
    this.#free.push({ input, output });
  }
}
