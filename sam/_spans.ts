export { select, type Selection, wholeContig } from "../region/spans.ts";
