/** What the name of an output says to the commands that print figures. */

import { extensionOf } from "../compress/codec.ts";

/** Turns on the flag that `-o` ends in, such as `--json`, unless one of the `forms` is given. */
export function withNamedForm<Form extends string, Options extends Record<Form, boolean>>(
  options: Options & { output?: string },
  forms: readonly Form[],
): Options {
  if (forms.some((form) => options[form])) return options;
  const extension = extensionOf(options.output);
  const named = forms.find((form) => form === extension);
  return named ? { ...options, [named]: true } : options;
}
