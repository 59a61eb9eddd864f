/**
 * What a schema takes as input, as far as is needed to turn text into it. Standard Schema only
 * validates, so this is read from zod's and valibot's own descriptions, or else from JSON Schema.
 */

import type { TableSchema } from "./schema.ts";

export interface Shape {
  kind:
    | ("text" | "number" | "bigint" | "boolean" | "date" | "choice" | "union" | "unknown")
    | ("list" | "set" | "tuple" | "map" | "record" | "object");
  /** A list's or set's item, a tuple's items, a map's or record's key and value, a union's kinds. */
  parts?: Shape[];
  /** The items of a tuple after its fixed ones. */
  rest?: Shape;
  choices?: unknown[];
  fields?: Map<string, Shape>;
  optional?: boolean;
  nullable?: boolean;
  /** Whether the schema has a value of its own for input that does not fit. */
  forgives?: boolean;
  /** Whether what comes out of the schema may not be fit to go in again. */
  transforms?: boolean;
}

export const UNKNOWN: Shape = { kind: "unknown" };

/** Another library's description of a type. */
interface Node {
  [key: string]: Node | undefined;
}

const list = (node: Node | undefined): Node[] => Array.from(node as unknown as Iterable<Node>);

/** Schemas may hold themselves. */
const MAX_DEPTH = 12;

const KINDS: Record<string, Shape["kind"]> = {
  string: "text",
  template_literal: "text",
  number: "number",
  integer: "number",
  nan: "number",
  bigint: "bigint",
  boolean: "boolean",
  date: "date",
};

export function shapeOf(schema: TableSchema<unknown>): Shape {
  const standard = schema?.["~standard"];
  if (typeof standard?.validate !== "function") {
    throw new TypeError("Cannot use schema: expected a Standard Schema, such as z.object({...})");
  }
  if ("_zod" in schema) return fromZod(schema as unknown as Node, 0);
  if (standard.vendor === "valibot") return fromValibot(schema as unknown as Node, 0);
  try {
    const { jsonSchema } = standard as { jsonSchema?: { input(options: object): Node } };
    return jsonSchema ? fromJson(jsonSchema.input({ target: "draft-2020-12" })) : UNKNOWN;
  } catch {
    // Not every type can be said in JSON Schema.
    return UNKNOWN;
  }
}

/** Whether a test holds for a shape or any shape in it. */
export function holds(shape: Shape, test: (shape: Shape) => unknown): boolean {
  return Boolean(test(shape)) ||
    [...shape.parts ?? [], ...shape.fields?.values() ?? []].some((part) => holds(part, test));
}

function object(entries: Node, from: (node: Node, name: string) => Shape): Shape {
  const fields = Object.entries(entries).map(([name, node]) => [name, from(node!, name)] as const);
  return { kind: "object", fields: new Map(fields) };
}

function choice(values: unknown[]): Shape {
  const choices = values.filter((value) => value !== null && value !== undefined);
  const [nullable, optional] = [values.includes(null), values.includes(undefined)];
  return { kind: "choice", choices, nullable, optional };
}

function union(all: Shape[]): Shape {
  const nullable = all.some((part) => part.nullable);
  const optional = all.some((part) => part.optional);
  const parts = all.filter((part) => part.choices?.length !== 0);
  if (parts.length === 1) return { ...parts[0]!, nullable, optional };
  if (parts.every((part) => part.fields)) return merge(parts, "union");
  if (parts.some((part) => !part.choices)) return { kind: "union", parts, nullable, optional };
  return { kind: "choice", choices: parts.flatMap((part) => part.choices!), nullable, optional };
}

/** Joins objects. In a union, a field that some of them lack is optional. */
function merge(parts: Shape[], how: "union" | "intersection"): Shape {
  if (!parts.every((part) => part.fields)) return parts[0]!;
  const names = new Set(parts.flatMap((part) => [...part.fields!.keys()]));
  const fields = Array.from(names, (name) => {
    const all = parts.map((part) => part.fields!.get(name));
    const shape = how === "union"
      ? union(all.map((field) => field ?? choice([undefined])))
      : all.find(Boolean)!;
    return [name, shape] as const;
  });
  return { kind: "object", fields: new Map(fields), transforms: parts.some((p) => p.transforms) };
}

function fromZod(node: Node, depth: number): Shape {
  if (depth > MAX_DEPTH) return UNKNOWN;
  const from = (inner?: Node): Shape => fromZod(inner!, depth + 1);
  const { def, values, innerType } = node._zod!;
  const type = String(def!.type);
  const { shape, element, keyType, valueType, items, rest, options, left, right } = def!;
  if (KINDS[type]) return { kind: KINDS[type] };
  if (type === "object") return object(shape!, from);
  if (type === "array") return { kind: "list", parts: [from(element)] };
  if (type === "set") return { kind: "set", parts: [from(valueType)] };
  if (type === "tuple") {
    return { kind: type, parts: list(items).map(from), rest: rest && from(rest) };
  }
  if (type === "map" || type === "record") {
    return { kind: type, parts: [from(keyType), from(valueType)] };
  }
  if (["enum", "literal", "null", "undefined"].includes(type)) return choice(list(values));
  if (type === "union") return union(list(options).map(from));
  if (type === "intersection") return merge([from(left), from(right)], type);
  if (type === "pipe") return { ...from(def!.in), transforms: true };
  if (type === "lazy") return from(innerType);
  if (!def!.innerType) return UNKNOWN;
  const inner = from(def!.innerType);
  if (type === "nullable") return { ...inner, nullable: true };
  if (type === "catch") return { ...inner, optional: true, forgives: true };
  if (type === "nonoptional") return { ...inner, optional: false };
  return type === "readonly" ? inner : { ...inner, optional: true };
}

function fromValibot(node: Node, depth: number): Shape {
  if (depth > MAX_DEPTH) return UNKNOWN;
  const from = (inner?: Node): Shape => fromValibot(inner!, depth + 1);
  const type = String(node.type);
  const { pipe, entries, item, items, rest, key, value, options, wrapped } = node;
  if ("fallback" in node) {
    const { fallback: _, ...strict } = node;
    return { ...from(strict), optional: true, forgives: true };
  }
  if (pipe) {
    const shape = from(pipe[0]);
    return list(pipe).some(({ kind }) => String(kind) === "transformation")
      ? { ...shape, transforms: true }
      : shape;
  }
  if (KINDS[type]) return { kind: KINDS[type] };
  if (type.includes("object")) return object(entries!, from);
  if (type === "array") return { kind: "list", parts: [from(item)] };
  if (type === "set") return { kind: "set", parts: [from(value)] };
  if (items) return { kind: "tuple", parts: list(items).map(from), rest: rest && from(rest) };
  if (type === "map" || type === "record") return { kind: type, parts: [from(key), from(value)] };
  if (type === "enum" || type === "picklist") return choice(list(options));
  if (type === "literal") return choice([node.literal]);
  if (type === "null" || type === "undefined") return choice([type === "null" ? null : undefined]);
  if (type === "union" || type === "variant") return union(list(options).map(from));
  if (type === "intersect") return merge(list(options).map(from), "intersection");
  if (!wrapped) return UNKNOWN;
  const shape = { ...from(wrapped) };
  if (/null/.test(type)) shape.nullable = !type.startsWith("non_");
  if (!/nullable/.test(type)) shape.optional = !type.startsWith("non_");
  return shape;
}

function fromJson(node?: Node): Shape {
  if (typeof node !== "object") return UNKNOWN;
  const { properties, required, items, prefixItems, propertyNames, additionalProperties } = node;
  const options = node.anyOf ?? node.oneOf;
  if (options) return union(list(options).map(fromJson));
  if (node.enum || "const" in node) return choice(node.enum ? list(node.enum) : [node.const]);
  if (Array.isArray(node.type)) {
    return union(list(node.type).map((type) => fromJson({ ...node, type })));
  }
  const type = String(node.type);
  if (KINDS[type]) return { kind: KINDS[type] };
  if (type === "null") return choice([null]);
  if (prefixItems) {
    return {
      kind: "tuple",
      parts: list(prefixItems).map(fromJson),
      rest: items && fromJson(items),
    };
  }
  if (type === "array") return { kind: "list", parts: [fromJson(items)] };
  if (type !== "object") return UNKNOWN;
  if (!properties) {
    return { kind: "record", parts: [fromJson(propertyNames), fromJson(additionalProperties)] };
  }
  const field = (inner: Node, name: string): Shape => ({
    ...fromJson(inner),
    optional: !required || !list(required).map(String).includes(name),
  });
  // JSON Schema does not tell.
  return { ...object(properties, field), transforms: true };
}
