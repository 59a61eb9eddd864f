export { aligned, type Row, tabSeparated } from "../table/text.ts";
