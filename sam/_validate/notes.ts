export { MOST_NAMES, Notes } from "../../io/notes.ts";
