// Lists what the package exports, one promise a line. Inherited members are listed with each type
// that has them, and each member of a union on its own, so that only a real break loses a line.

import ts from "npm:typescript@5.9.3";
import manifest from "../deno.json" with { type: "json" };

const ROOT = new URL("..", import.meta.url).pathname;
const FORMAT = ts.TypeFormatFlags.NoTruncation |
  ts.TypeFormatFlags.UseAliasDefinedOutsideCurrentScope;
const DEFAULT =
  /Default[^:.]*: (`[^`]+`|true|false|\d+(?:[,.]\d+)*(?: [MG]iB)?)(?:\.(?!\d)|, (?:which|as|for|with) )/;

export function librarySurface(): string[] {
  const entries = Object.entries(manifest.exports).map(([name, path]) => ({
    name: manifest.name + name.slice(1),
    path: ROOT + path.slice(2),
  }));
  const program = ts.createProgram(entries.map(({ path }) => path), {
    strict: true,
    target: ts.ScriptTarget.ESNext,
    module: ts.ModuleKind.Preserve,
    allowImportingTsExtensions: true,
    noEmit: true,
    types: [],
  });
  const checker = program.getTypeChecker();
  const lines = entries.flatMap(({ name, path }) => {
    const module = checker.getSymbolAtLocation(program.getSourceFile(path)!);
    return (module ? checker.getExportsOfModule(module) : []).flatMap((symbol) => [
      `${name} exports ${symbol.name}`,
      ...describe(checker, symbol),
    ]);
  });
  return [...new Set(lines)];
}

function describe(checker: ts.TypeChecker, exported: ts.Symbol): string[] {
  const isAlias = exported.flags & ts.SymbolFlags.Alias;
  const symbol = isAlias ? checker.getAliasedSymbol(exported) : exported;
  const { name } = exported;
  const lines: string[] = [];
  if (symbol.flags & ts.SymbolFlags.Value) {
    lines.push(...member(checker, name, symbol));
    const type = checker.getTypeOfSymbol(symbol);
    for (const signature of type.getConstructSignatures()) {
      if (!isPrivate(signature.declaration)) lines.push(`new ${name}${call(checker, signature)}`);
    }
    if (symbol.flags & ts.SymbolFlags.Class) {
      lines.push(...members(checker, `${name} static `, type));
    }
  }
  if (symbol.flags & ts.SymbolFlags.Type) {
    const type = checker.getDeclaredTypeOfSymbol(symbol);
    if (symbol.flags & ts.SymbolFlags.TypeAlias) {
      const parts = type.isUnion() ? type.types : [type];
      const flags = type.isUnion() ? FORMAT : FORMAT | ts.TypeFormatFlags.InTypeAlias;
      lines.push(
        ...parts.map((part) => `${name} may be ${checker.typeToString(part, undefined, flags)}`),
      );
    } else lines.push(...members(checker, `${name}.`, type), ...foreignBases(checker, name, type));
  }
  return lines.map((line) => line.replaceAll(ROOT, "").replace(/\s+/g, " "));
}

function members(checker: ts.TypeChecker, prefix: string, type: ts.Type): string[] {
  return checker.getPropertiesOfType(type)
    .filter(({ declarations: [declaration] = [] }) =>
      isOurs(declaration) && !isPrivate(declaration)
    )
    .flatMap((property) => {
      const mark = property.flags & ts.SymbolFlags.Optional ? "?" : "";
      const name = prefix + checker.symbolToString(property);
      return [...member(checker, name + mark, property), ...defaultOf(checker, name, property)];
    });
}

/** A default is promised where the doc comment gives it as one value. */
function defaultOf(checker: ts.TypeChecker, name: string, symbol: ts.Symbol): string[] {
  const comment = ts.displayPartsToString(symbol.getDocumentationComment(checker));
  const value = DEFAULT.exec(comment.replace(/\s+/g, " "))?.[1];
  return value ? [`${name} defaults to ${value.replaceAll("`", "")}`] : [];
}

function member(checker: ts.TypeChecker, name: string, symbol: ts.Symbol): string[] {
  if (symbol.flags & ts.SymbolFlags.Class) return [];
  const type = checker.getTypeOfSymbol(symbol);
  const calls = type.getCallSignatures();
  if (calls.length > 0) return calls.map((signature) => name + call(checker, signature));
  const text = checker.typeToString(type, undefined, FORMAT);
  return [`${name}: ${name.endsWith("?") ? text.replace(/ \| undefined$/, "") : text}`];
}

function call(checker: ts.TypeChecker, signature: ts.Signature): string {
  return checker.signatureToString(signature, undefined, FORMAT);
}

/** What a type has from the platform, such as `Map`, is promised by naming it. */
function foreignBases(checker: ts.TypeChecker, name: string, type: ts.Type): string[] {
  return (type.getBaseTypes() ?? [])
    .filter((base) => !isOurs((base.aliasSymbol ?? base.symbol)?.declarations?.[0]))
    .filter((base) => !base.aliasSymbol)
    .map((base) => `${name} extends ${checker.typeToString(base, undefined, FORMAT)}`);
}

function isOurs(declaration: ts.Node | undefined): boolean {
  return declaration?.getSourceFile().isDeclarationFile === false;
}

function isPrivate(declaration: ts.Declaration | undefined): boolean {
  if (!declaration) return false;
  const name = ts.getNameOfDeclaration(declaration);
  const flags = ts.getCombinedModifierFlags(declaration);
  return Boolean(flags & ts.ModifierFlags.Private || (name && ts.isPrivateIdentifier(name)));
}
