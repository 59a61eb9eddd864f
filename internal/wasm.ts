import { KERNELS_BASE64 } from "./kernels.generated.ts";

/** The compiled kernels and their memory, which never grows, so views of it stay valid. */
export interface Wasm {
  functions: Record<string, (...args: number[]) => number>;
  memory: ArrayBuffer;
}

function instantiate(): Wasm | undefined {
  try {
    const text = atob(KERNELS_BASE64);
    const bytes = new Uint8Array(text.length);
    for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
    const { memory, ...functions } =
      new WebAssembly.Instance(new WebAssembly.Module(bytes)).exports;
    return {
      functions: functions as Wasm["functions"],
      memory: (memory as WebAssembly.Memory).buffer as ArrayBuffer,
    };
  } catch {
    return undefined;
  }
}

/**
 * `undefined` where the runtime has no WebAssembly SIMD or forbids compiling. It is compiled as
 * the module loads, because that is the only time workerd allows it.
 */
export const wasm: Wasm | undefined = instantiate();
