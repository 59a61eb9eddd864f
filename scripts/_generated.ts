/** Writes a generated file, or with `--check` fails if it differs from what is there. */
export async function writeGenerated(path: string, text: string): Promise<void> {
  if (!Deno.args.includes("--check")) return await Deno.writeTextFile(path, text);
  if (await Deno.readTextFile(path) !== text) {
    console.error(`${path} is out of date: run the same task without --check`);
    Deno.exit(1);
  }
}
