// For workerd and Cloudflare Workers, whose variables are the settings.

import { handle, type Settings } from "./handler.ts";

export default {
  fetch(request: Request, settings: Settings, context: { waitUntil(work: unknown): void }) {
    // workerd drops a request as its client leaves. A moment more lets it give its buffers back.
    const linger = () => context.waitUntil(new Promise((resolve) => setTimeout(resolve, 1000)));
    request.signal.addEventListener("abort", linger);
    return handle(request, settings);
  },
};
