// NBT's JSON form (docs/values.md), and helpers for translating to and from it.

/**
 * @typedef {"byte" | "short" | "int" | "long" | "float" | "double" | "string" | "byte_array"} TextType
 * @typedef {{type: TextType, value: string}
 *   | {type: "int_array" | "long_array", value: string[]}
 *   | {type: "list", of: string, value: Tag[]}
 *   | {type: "compound", value: NamedTag[]}} Tag
 * @typedef {Tag & {name: string}} NamedTag
 */

/** Thrown for a case that one side's values cannot express. */
export class Unsupported extends Error {}

/**
 * @param {number} number
 * @returns {string}
 */
export function floatText(number) {
  // String drops the sign of zero.
  return Object.is(number, -0) ? "-0" : String(number);
}

/**
 * @param {Uint8Array | Int8Array} bytes
 * @returns {string}
 */
export function hex(bytes) {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength).toString("hex");
}

/**
 * @template T
 * @param {NamedTag[]} members
 * @param {(tag: Tag) => T} convert
 * @returns {Map<string, T>}
 */
export function mapOf(members, convert) {
  const map = new Map(members.map((member) => [member.name, convert(member)]));
  if (map.size < members.length) {
    throw new Unsupported("the library's compound cannot repeat a name");
  }
  return map;
}

/**
 * @template T
 * @param {NamedTag[]} members
 * @param {(tag: Tag) => T} convert
 * @returns {Record<string, T>}
 */
export function objectOf(members, convert) {
  // Unlike assignment, fromEntries keeps a member named __proto__.
  return Object.fromEntries(mapOf(members, convert));
}
