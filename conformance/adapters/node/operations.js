// Makes the protocol's operations out of a library's calls for binary NBT or SNBT.

import { isUtf8 } from "node:buffer";
import { callLibrary, Rejected } from "./rejections.js";

/** @import { Operations } from "./protocol.js" */
/** @import { NamedTag } from "./values.js" */

/**
 * Between the library's form of a value and the protocol's.
 * @template T
 * @typedef {object} Translation
 * @property {(value: T) => NamedTag} toProtocol
 * @property {(root: NamedTag) => T} fromProtocol
 */

/**
 * @template T
 * @param {Translation<T>} translation
 * @param {(bytes: Buffer) => T | Promise<T>} read
 * @param {(value: T) => Uint8Array | Promise<Uint8Array>} write
 * @returns {Operations<NamedTag>}
 */
export function binaryOperations(translation, read, write) {
  return {
    rewrite: (bytes) => callLibrary(async () => write(await read(bytes))),
    decode: async (bytes) => translation.toProtocol(await callLibrary(() => read(bytes))),
    encode: (root) => {
      const value = translation.fromProtocol(root);
      return callLibrary(() => write(value));
    },
  };
}

/**
 * @template T
 * @param {Translation<T>} translation
 * @param {(text: string) => T} parse
 * @param {(value: T) => string} print
 * @returns {Operations<NamedTag>}
 */
export function textOperations(translation, parse, print) {
  return {
    decode: async (bytes) => {
      if (!isUtf8(bytes)) throw new Rejected("the text is not UTF-8");
      const text = bytes.toString("utf8");
      return translation.toProtocol(await callLibrary(() => parse(text)));
    },
    encode: async (root) => {
      const value = translation.fromProtocol(root);
      return Buffer.from(await callLibrary(() => print(value)), "utf8");
    },
  };
}
