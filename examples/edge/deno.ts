// deno serve --unstable-no-legacy-abort --allow-env=REFERENCE,MAX_BYTES --allow-net=<the reference's host> deno.ts

import { handle } from "./handler.ts";

const settings = { REFERENCE: Deno.env.get("REFERENCE"), MAX_BYTES: Deno.env.get("MAX_BYTES") };

export default { fetch: (request: Request) => handle(request, settings) };
