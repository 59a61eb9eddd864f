/**
 * Keeps up to `depth` jobs running and yields their results in order. It never waits for a new job
 * while a result is ready, so a slow input does not hold back output. An error from `next` comes
 * after the results of the jobs before it.
 */
export async function* inOrder<Job, Result>(
  next: () => Promise<Job | undefined>,
  start: (job: Job) => Result | Promise<Result>,
  depth: number,
): AsyncGenerator<Result, void> {
  const running: Promise<Result>[] = [];
  let coming: Promise<{ job?: Job; failure?: Promise<never> }> | undefined;
  let ended = false;
  while (!ended || running.length > 0) {
    if (!ended && running.length < depth) {
      coming ??= next().then((job) => ({ job }), (error) => ({ failure: handled(reject(error)) }));
      const oldest = running[0]?.then(() => {}, () => {});
      const arrived = await (oldest ? Promise.race([coming, oldest]) : coming);
      if (arrived) {
        coming = undefined;
        if (arrived.job === undefined) ended = true;
        else running.push(handled(Promise.resolve(start(arrived.job))));
        if (arrived.failure) running.push(arrived.failure);
        continue;
      }
    }
    yield await running.shift()!;
  }
}

function reject(error: unknown): Promise<never> {
  return Promise.reject(error);
}

/** Marks a promise that is awaited later, or never, so that its rejection is not reported early. */
export function handled<T>(promise: Promise<T>): Promise<T> {
  promise.catch(() => {});
  return promise;
}
