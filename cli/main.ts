/**
 * The `seqs` command. Run this module; it exports nothing.
 *
 * @module
 */

import { hostProcess } from "../internal/host.ts";
import { messageOf } from "./_command_report.ts";
import { seqs } from "./_seqs.ts";
import { forShell } from "./_wording.ts";
import { runCommand } from "./command.ts";

// Node 20 does not say which module is the main one.
if (import.meta.main ?? true) {
  const code = await runCommand(seqs, { formatError: (error) => forShell(messageOf(error)) });
  hostProcess().exit(code);
}
