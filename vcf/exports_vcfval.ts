export { validateVcf, type ValidateVcfOptions } from "./validate.ts";
