import { print } from "../_command_report.ts";
import { seqs } from "../_seqs.ts";
import { type Command, completionScript, defineCommand } from "../command.ts";

export const command: Command = defineCommand({
  name: "completions",
  summary: "Write a script that completes commands and flags in your shell",
  arguments: {
    name: "SHELL",
    description: "The shell",
    choices: ["bash", "zsh", "fish"],
    min: 1,
    max: 1,
  },
  examples: [{
    command: "seqs completions bash > seqs.bash",
    description: "Then `source` it from ~/.bashrc",
  }],
  async run({ args }) {
    print("stdout", await completionScript(seqs, args[0] as "bash"));
  },
});
