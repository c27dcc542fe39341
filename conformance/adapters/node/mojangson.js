// An assay adapter for mojangson.

import { createRequire } from "node:module";
import { textOperations } from "./operations.js";
import { serve } from "./protocol.js";
import { Rejected } from "./rejections.js";
import { floatText, hex, objectOf, singleText, Unsupported } from "./values.js";

/** @import { Translation } from "./operations.js" */
/** @import { Tag } from "./values.js" */

/**
 * The library has no typings. A list or an array has one type, and its elements have none.
 * @typedef {{type: "byte" | "short" | "int" | "long" | "float" | "double", value: number}
 *   | {type: "boolean", value: boolean}
 *   | {type: "string", value: string}
 *   | {type: "list" | "byteArray" | "intArray" | "longArray", value: Elements}
 *   | {type: "compound", value: Record<string, Node>}} Node
 * @typedef {{type?: string, value?: unknown[]}} Elements
 */

/** @type {{parse: (text: string) => Node | undefined, stringify: (node: Node | undefined) => string}} */
const mojangson = createRequire(import.meta.url)("mojangson");

/**
 * @param {unknown} value
 * @returns {string}
 */
function integerText(value) {
  const number = Number(value);
  return String(Number.isInteger(number) ? BigInt(number) : value);
}

/**
 * Stands for a result that is no NBT value, so that it counts as a wrong one. A skip would hide it.
 * @param {unknown} result
 * @returns {Tag}
 */
function strayTag(result) {
  return { type: "string", value: `no NBT value: ${JSON.stringify(result)}` };
}

/**
 * @param {Node} node
 * @returns {Tag}
 */
function toTag(node) {
  switch (node?.type) {
    case "boolean":
      return typeof node.value === "boolean" ? { type: "byte", value: integerText(node.value) } : strayTag(node);
    case "byte":
    case "short":
    case "int":
    case "long":
      return Number.isInteger(node.value) ? { type: node.type, value: integerText(node.value) } : strayTag(node);
    case "float":
      return typeof node.value === "number" ? { type: "float", value: singleText(node.value) } : strayTag(node);
    case "double":
      return typeof node.value === "number" ? { type: "double", value: floatText(node.value) } : strayTag(node);
    case "string":
      return typeof node.value === "string" ? { type: "string", value: node.value } : strayTag(node);
    case "byteArray":
      return { type: "byte_array", value: hex(Int8Array.from(node.value.value ?? [], Number)) };
    case "intArray":
      return { type: "int_array", value: (node.value.value ?? []).map(integerText) };
    case "longArray":
      return { type: "long_array", value: (node.value.value ?? []).map(integerText) };
    case "list": {
      const { type, value = [] } = node.value;
      const elements = value.map((element) => toTag(/** @type {Node} */ ({ type, value: element })));
      return { type: "list", of: elements[0]?.type ?? "end", value: elements };
    }
    case "compound":
      return {
        type: "compound",
        value: Object.entries(node.value).map(([name, member]) => ({ name, ...toTag(member) })),
      };
    default:
      return strayTag(node);
  }
}

/**
 * @param {string} text
 * @returns {number}
 */
function integerOf(text) {
  const number = Number(text);
  if (!Number.isSafeInteger(number)) throw new Unsupported(`the library holds integers in doubles, and ${text} may not fit`);
  return number;
}

/**
 * @param {Tag} tag
 * @returns {Node}
 */
function toNode(tag) {
  switch (tag.type) {
    case "byte":
    case "short":
    case "int":
    case "long":
      return { type: tag.type, value: integerOf(tag.value) };
    case "float":
    case "double":
      return { type: tag.type, value: Number(tag.value) };
    case "string":
      return { type: "string", value: tag.value };
    case "byte_array":
      return { type: "byteArray", value: { type: "byte", value: [...new Int8Array(Buffer.from(tag.value, "hex"))] } };
    case "int_array":
      return { type: "intArray", value: { type: "int", value: tag.value.map(integerOf) } };
    case "long_array":
      return { type: "longArray", value: { type: "long", value: tag.value.map(integerOf) } };
    case "list": {
      const elements = tag.value.map(toNode);
      if (elements.length === 0) return { type: "list", value: {} };
      const { type } = elements[0];
      if (elements.some((element) => element.type !== type)) {
        throw new Unsupported("a list's elements have no types of their own");
      }
      return { type: "list", value: { type, value: elements.map((element) => element.value) } };
    }
    case "compound":
      return { type: "compound", value: objectOf(tag.value, toNode) };
  }
}

/** @type {Translation<Node | undefined>} */
const nodes = {
  toProtocol: (node) => {
    // That is how the library answers text that ends too soon.
    if (node === undefined) throw new Rejected("parse returned undefined");
    return { name: "", ...toTag(node) };
  },
  fromProtocol: toNode,
};

await serve("mojangson", { snbt: textOperations(nodes, mojangson.parse, mojangson.stringify) });
