import * as twins from "./twins/mod.ts";
import { kernelsOf } from "./wasm.ts";

/** The hot loops. Each is described at its twin. */
export const kernels: typeof twins = /* @__PURE__ */ kernelsOf(twins);
