// An assay adapter for prismarine-nbt.

import nbt from "prismarine-nbt";
import { binaryOperations } from "./operations.js";
import { serve } from "./protocol.js";
import { floatText, hex, objectOf, Unsupported } from "./values.js";

/** @import { Translation } from "./operations.js" */
/** @import { Operations } from "./protocol.js" */
/** @import { NamedTag, Tag } from "./values.js" */

/**
 * The library's own typings leave out End lists and bigint longs.
 * @typedef {{type: "byte" | "short" | "int" | "float" | "double", value: number}
 *   | {type: "long", value: Long}
 *   | {type: "string", value: string}
 *   | {type: "byteArray" | "intArray", value: number[]}
 *   | {type: "longArray", value: Long[]}
 *   | {type: "list", value: {type: string, value: unknown[]}}
 *   | {type: "compound", value: Record<string, Node>}} Node
 * @typedef {bigint | [number, number]} Long
 */

/**
 * @param {Long} long
 * @returns {string}
 */
function longText(long) {
  return String(typeof long === "bigint" ? long : (BigInt(long[0]) << 32n) | BigInt(long[1] >>> 0));
}

/**
 * @param {Node} node
 * @returns {Tag}
 */
function toTag(node) {
  switch (node.type) {
    case "byte":
    case "short":
    case "int":
    case "string":
      return { type: node.type, value: String(node.value) };
    case "long":
      return { type: "long", value: longText(node.value) };
    case "float":
    case "double":
      return { type: node.type, value: floatText(node.value) };
    case "byteArray":
      return { type: "byte_array", value: hex(Int8Array.from(node.value)) };
    case "intArray":
      return { type: "int_array", value: node.value.map(String) };
    case "longArray":
      return { type: "long_array", value: node.value.map(longText) };
    case "list": {
      const { type, value } = node.value;
      // One End shows the fault. Spelling out millions would time out in the adapter, not in the library.
      const elements = type === "end" ? value.slice(0, 1) : value;
      return {
        type: "list",
        of: String(type).replace("Array", "_array"),
        value: elements.map((element) => toTag(/** @type {Node} */ ({ type, value: element }))),
      };
    }
    case "compound":
      return {
        type: "compound",
        value: Object.entries(node.value).map(([name, member]) => ({ name, ...toTag(member) })),
      };
    default:
      // The library accepted a type that NBT lacks; a skip would hide that.
      return node;
  }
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
    case "float":
    case "double":
      return { type: tag.type, value: Number(tag.value) };
    case "long":
      return { type: "long", value: BigInt(tag.value) };
    case "string":
      return { type: "string", value: tag.value };
    case "byte_array":
      return { type: "byteArray", value: Array.from(new Int8Array(Buffer.from(tag.value, "hex"))) };
    case "int_array":
      return { type: "intArray", value: tag.value.map(Number) };
    case "long_array":
      return { type: "longArray", value: tag.value.map(BigInt) };
    case "list":
      if (tag.value.some((element) => element.type !== tag.of)) {
        throw new Unsupported("a list's elements have no types of their own");
      }
      return {
        type: "list",
        value: { type: tag.of.replace("_array", "Array"), value: tag.value.map((element) => toNode(element).value) },
      };
    case "compound":
      return { type: "compound", value: objectOf(tag.value, toNode) };
  }
}

/** @type {Translation<nbt.NBT>} */
const files = {
  toProtocol: (file) => ({ ...toTag(/** @type {Node} */ (file)), name: file.name ?? "" }),
  fromProtocol: (root) => /** @type {nbt.NBT} */ ({ name: root.name, ...toNode(root) }),
};

/**
 * @param {nbt.NBTFormat} format
 * @returns {Operations<NamedTag>}
 */
function dialect(format) {
  return binaryOperations(
    files,
    (bytes) => nbt.parseUncompressed(bytes, format),
    (file) => nbt.writeUncompressed(file, format),
  );
}

await serve("prismarine-nbt", {
  nbt: dialect("big"),
  // The library has no function for a root without a name, only a type among its `protos`.
  "nbt@network": binaryOperations(
    files,
    (bytes) => nbt.protos.big.parsePacketBuffer("anonymousNbt", bytes).data,
    (file) => nbt.protos.big.createPacketBuffer("anonymousNbt", file),
  ),
  "nbt@bedrock": dialect("little"),
  "nbt@varint": dialect("littleVarint"),
});
