// The JSON forms of NBT and region files (docs/values.md), and helpers for translating to and from them.

/**
 * @typedef {"byte" | "short" | "int" | "long" | "float" | "double" | "string" | "byte_array"} TextType
 * @typedef {{type: TextType, value: string}
 *   | {type: "int_array" | "long_array", value: string[]}
 *   | {type: "list", of: string, value: Tag[]}
 *   | {type: "compound", value: NamedTag[]}} Tag
 * @typedef {Tag & {name: string}} NamedTag
 * @typedef {{chunks: {x: number, z: number, time?: string, nbt: string}[]}} Region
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
 * The libraries hold a Float in a double, which becomes this Float when they write it as binary NBT.
 * @param {number} number
 * @returns {string}
 */
export function singleText(number) {
  return floatText(Math.fround(number));
}

/**
 * A typed array would wrap the number before the library saw it.
 * @param {string} text
 * @param {number} bits
 * @returns {bigint}
 */
export function arrayElement(text, bits) {
  const number = BigInt(text);
  if (BigInt.asIntN(bits, number) !== number) throw new Unsupported(`a typed array cannot hold ${text}`);
  return number;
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
