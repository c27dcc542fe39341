// The stream protocol (docs/protocol.md) and NBT's JSON form (docs/values.md).

import { readFileSync } from "node:fs";
import { createInterface } from "node:readline";

/**
 * @typedef {{type: "byte" | "short" | "int" | "long" | "float" | "double" | "string" | "byte_array", value: string}
 *   | {type: "int_array" | "long_array", value: string[]}
 *   | {type: "list", of: string, value: Tag[]}
 *   | {type: "compound", value: NamedTag[]}} Tag
 * @typedef {Tag & {name: string}} NamedTag
 * @typedef {{id: number, format: string} & ({op: "decode", bytes: string} | {op: "encode", value: NamedTag})} Request
 * @typedef {{value: NamedTag} | {bytes: string} | {error: string} | {unsupported: string} | {crash: string}} Reply
 * @typedef {"big" | "little"} Endian
 */

/**
 * The library's calls are apart from the translation, so that a slip of the
 * adapter's never passes for a rejection.
 * @template T the library's form of a file
 * @typedef {object} Library
 * @property {(bytes: Buffer, endian: Endian) => T | Promise<T>} read
 * @property {(file: T, endian: Endian) => Uint8Array | Promise<Uint8Array>} write
 * @property {(file: T) => NamedTag} toProtocol
 * @property {(root: NamedTag) => T} fromProtocol
 */

/** @type {Record<string, Endian>} */
const ENDIANS = { nbt: "big", "nbt@bedrock": "little" };

/** Thrown for a case that one side's values cannot express. */
export class Unsupported extends Error {}

class Rejected extends Error {}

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
 * @returns {Record<string, T>}
 */
export function objectOf(members, convert) {
  // Unlike assignment, fromEntries keeps a member named __proto__.
  const object = Object.fromEntries(members.map((member) => [member.name, convert(member)]));
  if (Object.keys(object).length < members.length) {
    throw new Unsupported("an object cannot repeat a name");
  }
  return object;
}

/**
 * @template T
 * @param {() => T | Promise<T>} call
 * @returns {Promise<T>}
 */
async function callLibrary(call) {
  try {
    return await call();
  } catch (error) {
    throw new Rejected(String(error));
  }
}

/**
 * @template T
 * @param {Library<T>} library
 * @param {Request} request
 * @returns {Promise<Reply>}
 */
async function answer(library, request) {
  const endian = ENDIANS[request.format];
  if (request.op === "decode") {
    const bytes = Buffer.from(request.bytes, "hex");
    return { value: library.toProtocol(await callLibrary(() => library.read(bytes, endian))) };
  }
  const file = library.fromProtocol(request.value);
  return { bytes: hex(await callLibrary(() => library.write(file, endian))) };
}

/**
 * @param {unknown} error
 * @returns {Reply}
 */
function replyTo(error) {
  if (error instanceof Rejected) return { error: error.message };
  if (error instanceof Unsupported) return { unsupported: error.message };
  // The adapter's own stack is no fault of the library's.
  if (error instanceof RangeError && error.message.includes("call stack")) {
    return { unsupported: "too deep for the adapter" };
  }
  return { crash: `in the adapter: ${error}` };
}

/**
 * Answers requests until stdin ends.
 * @template T
 * @param {string} packageName
 * @param {Library<T>} library
 * @returns {Promise<void>}
 */
export async function serve(packageName, library) {
  const manifest = readFileSync(new URL(`node_modules/${packageName}/package.json`, import.meta.url), "utf8");
  const name = `${packageName} ${JSON.parse(manifest).version}`;
  const formats = Object.fromEntries(Object.keys(ENDIANS).map((format) => [format, ["decode", "encode"]]));
  await send(JSON.stringify({ protocol: 1, name, formats }));
  for await (const line of createInterface({ input: process.stdin })) {
    /** @type {Request} */
    const request = JSON.parse(line);
    const { id } = request;
    await send(
      await answer(library, request)
        .then((reply) => JSON.stringify({ id, ...reply }))
        .catch((error) => JSON.stringify({ id, ...replyTo(error) })),
    );
  }
}

/**
 * Waits for the write, so that a hang in the next case cannot hold it back.
 * @param {string} line
 * @returns {Promise<unknown>}
 */
function send(line) {
  return new Promise((resolve) => process.stdout.write(`${line}\n`, resolve));
}
