// The stream protocol (docs/protocol.md). To add a library, pass its operations to serve, and list it in
// package.json and libraries.json.

import { readFileSync } from "node:fs";
import { Crashed, Rejected } from "./rejections.js";
import { hex, Unsupported } from "./values.js";

/** @import { NamedTag, Region } from "./values.js" */

/**
 * @typedef {{op: "decode" | "rewrite", bytes: string} | {op: "encode", value: NamedTag & Region}} Operation
 * @typedef {{id: number, format: string} & Operation} Request
 * @typedef {{value: NamedTag | Region} | {bytes: string}} Success
 * @typedef {{error: string} | {unsupported: string} | {crash: string}} Failure
 */

/**
 * What a library does in one format.
 * @template Value
 * @typedef {object} Operations
 * @property {(bytes: Buffer) => Promise<Uint8Array>} [rewrite]
 * @property {(bytes: Buffer) => Promise<Value>} decode
 * @property {(value: Value) => Promise<Uint8Array>} encode
 */

/** @typedef {Record<string, Operations<NamedTag> | Operations<Region>>} Formats */

/**
 * @param {Formats} formats
 * @param {Request} request
 * @returns {Promise<Success>}
 */
async function perform(formats, request) {
  const { rewrite, decode, encode } = formats[request.format];
  if (request.op === "encode") return { bytes: hex(await encode(request.value)) };
  const input = Buffer.from(request.bytes, "hex");
  if (request.op === "decode") return { value: await decode(input) };
  if (!rewrite) throw new Unsupported("rewrite is not offered");
  return { bytes: hex(await rewrite(input)) };
}

/**
 * @param {unknown} error
 * @returns {Failure}
 */
function replyTo(error) {
  if (error instanceof Rejected) return { error: error.message };
  if (error instanceof Crashed) return { crash: error.message };
  if (error instanceof Unsupported) return { unsupported: error.message };
  // The adapter's own stack is no fault of the library's.
  if (error instanceof RangeError && error.message.includes("call stack")) {
    return { unsupported: "too deep for the adapter" };
  }
  return { crash: `in the adapter: ${error}` };
}

/**
 * Returns the reply as JSON, since spelling a deep value out can overflow the stack too.
 * @param {Formats} formats
 * @param {Request} request
 * @returns {Promise<string>}
 */
async function answer(formats, request) {
  try {
    const reply = await perform(formats, request);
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
 * @param {string} packageName
 * @param {Formats} formats
 * @returns {Promise<void>}
 */
export async function serve(packageName, formats) {
  const name = `${packageName} ${installedVersion(packageName)}`;
  const offers = Object.entries(formats).map(([format, operations]) => [format, Object.keys(operations)]);
  await send(JSON.stringify({ protocol: 1, name, formats: Object.fromEntries(offers) }));
  for await (const line of inputLines()) {
    const reply = await answer(formats, JSON.parse(line));
    await send(reply);
  }
}
