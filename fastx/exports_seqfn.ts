export { toProtein, type ToProteinOptions } from "./to_protein.ts";
