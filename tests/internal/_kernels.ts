import { kernelsOf } from "../../internal/kernels.ts";

const folder = new URL("../../internal/twins/", import.meta.url);

/** Every kernel in plain TypeScript. */
export const twins = {};
for (const { name } of Deno.readDirSync(folder)) {
  Object.assign(twins, await import(new URL(name, folder).href));
}

/** Every kernel, as SIMD. */
export const kernels = kernelsOf(twins);
