/**
 * The `seqs` command. Run this module; it exports nothing.
 *
 * @module
 */

import { hostProcess } from "../internal/host.ts";
import { messageOf, report } from "./_command_report.ts";
import { otherName } from "./_other_names.ts";
import { seqs } from "./_seqs.ts";
import { forShell } from "./_wording.ts";
import { runCommand } from "./command.ts";

// Node 20 does not say which module is the main one.
if (import.meta.main ?? true) {
  const slip = otherName(hostProcess().args);
  if (slip) report(`seqs: ${slip}\nRun "seqs --help" for usage.`);
  const formatError = (error: unknown): string => forShell(messageOf(error));
  hostProcess().exit(slip ? 2 : await runCommand(seqs, { formatError }));
}
