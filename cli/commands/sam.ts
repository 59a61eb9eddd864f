import { commands as records } from "../_commands_records.ts";
import { commands as sorter } from "../_commands_sorter.ts";
import { commands as pileup } from "../_commands_pileup.ts";
import { type Command, defineCommand } from "../command.ts";

export const command: Command = defineCommand({
  name: "sam",
  summary: "Work with alignments",
  commands: {
    view: async () => (await import("./sam_view.ts")).command,
    ...pileup,
    ...sorter,
    ...records,
  },
});
