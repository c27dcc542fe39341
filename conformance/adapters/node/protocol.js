// The stream protocol (docs/protocol.md). To add a library, describe it as a Library, pass that to
// serve, and list it in package.json and libraries.json.

import { readFileSync } from "node:fs";
import { hex, Unsupported } from "./values.js";

/** @import { NamedTag } from "./values.js" */

/**
 * @typedef {{op: "decode" | "rewrite", bytes: string} | {op: "encode", value: NamedTag}} Operation
 * @typedef {{id: number, format: string} & Operation} Request
 * @typedef {{value: NamedTag} | {bytes: string} | {error: string} | {unsupported: string} | {crash: string}} Reply
 */

/**
 * The library's calls for one dialect.
 * @template T the library's form of a file
 * @typedef {object} Dialect
 * @property {(bytes: Buffer) => T | Promise<T>} read
 * @property {(file: T) => Uint8Array | Promise<Uint8Array>} write
 */

/**
 * This is apart from the library's calls, so that a slip of the adapter's never passes for a rejection.
 * @template T
 * @typedef {object} Translation
 * @property {(file: T) => NamedTag} toProtocol
 * @property {(root: NamedTag) => T} fromProtocol
 */

/**
 * @template T
 * @typedef {object} Library
 * @property {Record<string, Dialect<T>>} dialects
 * @property {(error: Error) => boolean} isRejection whether the library throws this for bad input
 * @property {Translation<T>} [translation] without it, only rewrite is offered
 */

class Rejected extends Error {}

class Crashed extends Error {}

/**
 * @param {unknown} error
 * @returns {boolean}
 */
function isStackOverflow(error) {
  return error instanceof RangeError && error.message.includes("call stack");
}

/**
 * @template T, Result
 * @param {Library<T>} library
 * @param {() => Result | Promise<Result>} call
 * @returns {Promise<Result>}
 */
async function callLibrary(library, call) {
  try {
    return await call();
  } catch (error) {
    const rejected = error instanceof Error && !isStackOverflow(error) && library.isRejection(error);
    throw rejected ? new Rejected(String(error)) : new Crashed(String(error));
  }
}

/**
 * @template T
 * @param {Library<T>} library
 * @returns {Translation<T>}
 */
function translationOf(library) {
  if (!library.translation) throw new Unsupported("only rewrite is offered");
  return library.translation;
}

/**
 * @template T
 * @param {Library<T>} library
 * @param {Request} request
 * @returns {Promise<Reply>}
 */
async function perform(library, request) {
  const dialect = library.dialects[request.format];
  /** @type {T} */
  let file;
  if (request.op === "encode") {
    file = translationOf(library).fromProtocol(request.value);
  } else {
    const input = Buffer.from(request.bytes, "hex");
    file = await callLibrary(library, () => dialect.read(input));
  }
  if (request.op === "decode") {
    return { value: translationOf(library).toProtocol(file) };
  }
  const output = await callLibrary(library, () => dialect.write(file));
  return { bytes: hex(output) };
}

/**
 * @param {unknown} error
 * @returns {Reply}
 */
function replyTo(error) {
  if (error instanceof Rejected) return { error: error.message };
  if (error instanceof Crashed) return { crash: error.message };
  if (error instanceof Unsupported) return { unsupported: error.message };
  // The adapter's own stack is no fault of the library's.
  if (isStackOverflow(error)) return { unsupported: "too deep for the adapter" };
  return { crash: `in the adapter: ${error}` };
}

/**
 * Returns the reply as JSON, since spelling a deep value out can overflow the stack too.
 * @template T
 * @param {Library<T>} library
 * @param {Request} request
 * @returns {Promise<string>}
 */
async function answer(library, request) {
  try {
    const reply = await perform(library, request);
    return JSON.stringify({ id: request.id, ...reply });
  } catch (error) {
    return JSON.stringify({ id: request.id, ...replyTo(error) });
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

/**
 * Not readline, which may also end a line at a U+2028 inside a JSON string.
 * @returns {AsyncGenerator<string>}
 */
async function* inputLines() {
  let unfinished = "";
  for await (const chunk of process.stdin.setEncoding("utf8")) {
    const lines = chunk.split("\n");
    lines[0] = unfinished + lines[0];
    unfinished = lines.pop();
    yield* lines;
  }
}

/**
 * @param {string} packageName
 * @returns {string}
 */
function installedVersion(packageName) {
  const manifest = new URL(`node_modules/${packageName}/package.json`, import.meta.url);
  return JSON.parse(readFileSync(manifest, "utf8")).version;
}

/**
 * Answers requests until stdin ends.
 * @template T
 * @param {string} packageName
 * @param {Library<T>} library
 * @returns {Promise<void>}
 */
export async function serve(packageName, library) {
  const name = `${packageName} ${installedVersion(packageName)}`;
  const operations = library.translation ? ["rewrite", "decode", "encode"] : ["rewrite"];
  const formats = Object.fromEntries(Object.keys(library.dialects).map((format) => [format, operations]));
  await send(JSON.stringify({ protocol: 1, name, formats }));
  for await (const line of inputLines()) {
    const reply = await answer(library, JSON.parse(line));
    await send(reply);
  }
}
