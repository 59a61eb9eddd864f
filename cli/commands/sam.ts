import { type Command, defineCommand } from "../command.ts";

export const command: Command = defineCommand({
  name: "sam",
  summary: "Work with alignments",
  commands: {
    view: async () => (await import("./sam_view.ts")).command,
  },
});
