/** Markup, as opposed to text. Only {@linkcode markup} and constants of our own make it. */
export class Html {
  readonly markup: string;

  constructor(markup: string) {
    this.markup = markup;
  }
}

type Part = Html | string | number | false | undefined | readonly Part[];

/** Fills a template. Whatever is not {@linkcode Html} is escaped, so data always stays text. */
export function markup(template: TemplateStringsArray, ...parts: Part[]): Html {
  const pieces = template.map((piece, i) => piece.replace(/\n +/g, "\n") + render(parts[i]));
  return new Html(pieces.join(""));
}

function render(part: Part): string {
  if (part instanceof Html) return part.markup;
  if (Array.isArray(part)) return part.map(render).join("");
  if (part === false || part === undefined) return "";
  return String(part).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}
