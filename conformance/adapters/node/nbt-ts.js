// An assay adapter for nbt-ts.

import * as nbt from "nbt-ts";
import { binaryOperations, textOperations } from "./operations.js";
import { serve } from "./protocol.js";
import { arrayElement, floatText, hex, objectOf, singleText } from "./values.js";

/** @import { Translation } from "./operations.js" */
/** @import { Tag } from "./values.js" */

/**
 * @param {nbt.Tag} value
 * @returns {Tag}
 */
function toTag(value) {
  if (typeof value === "string") return { type: "string", value };
  if (typeof value === "bigint") return { type: "long", value: String(value) };
  if (typeof value === "number") return { type: "double", value: floatText(value) };
  // Not instanceof: a compound with a member named __proto__ inherits from that member.
  switch (Object.getPrototypeOf(value)) {
    case nbt.Byte.prototype:
      return { type: "byte", value: String(Number(value)) };
    case nbt.Short.prototype:
      return { type: "short", value: String(Number(value)) };
    case nbt.Int.prototype:
      return { type: "int", value: String(Number(value)) };
    case nbt.Float.prototype:
      return { type: "float", value: singleText(Number(value)) };
    case Int8Array.prototype:
      return { type: "byte_array", value: hex(/** @type {Int8Array} */ (value)) };
    case Int32Array.prototype:
      return { type: "int_array", value: Array.from(/** @type {Int32Array} */ (value), String) };
    case BigInt64Array.prototype:
      return { type: "long_array", value: Array.from(/** @type {BigInt64Array} */ (value), String) };
    case Array.prototype: {
      const elements = /** @type {nbt.Tag[]} */ (value).map(toTag);
      return { type: "list", of: elements[0]?.type ?? "end", value: elements };
    }
    default: {
      const members = Object.entries(/** @type {Record<string, nbt.Tag>} */ (value));
      return { type: "compound", value: members.map(([name, member]) => ({ name, ...toTag(member) })) };
    }
  }
}

/**
 * @param {Tag} tag
 * @returns {nbt.Tag}
 */
function toValue(tag) {
  switch (tag.type) {
    case "byte":
      return new nbt.Byte(Number(tag.value));
    case "short":
      return new nbt.Short(Number(tag.value));
    case "int":
      return new nbt.Int(Number(tag.value));
    case "long":
      return BigInt(tag.value);
    case "float":
      return new nbt.Float(Number(tag.value));
    case "double":
      return Number(tag.value);
    case "string":
      return tag.value;
    case "byte_array":
      return new Int8Array(Buffer.from(tag.value, "hex"));
    case "int_array":
      return Int32Array.from(tag.value, (text) => Number(arrayElement(text, 32)));
    case "long_array":
      return BigInt64Array.from(tag.value, (text) => arrayElement(text, 64));
    case "list":
      return tag.value.map(toValue);
    case "compound":
      return objectOf(tag.value, toValue);
  }
}

/** @type {Translation<{name: string, tag: nbt.Tag}>} */
const named = {
  toProtocol: ({ name, tag }) => ({ name, ...toTag(tag) }),
  fromProtocol: (root) => ({ name: root.name, tag: toValue(root) }),
};

/** @type {Translation<nbt.Tag>} */
const unnamed = {
  toProtocol: (tag) => ({ name: "", ...toTag(tag) }),
  fromProtocol: toValue,
};

await serve("nbt-ts", {
  nbt: binaryOperations(named, nbt.decode, ({ name, tag }) => nbt.encode(name, tag)),
  "nbt@network": binaryOperations(unnamed, (bytes) => nbt.decodeUnnamed(bytes).tag, nbt.encodeUnnamed),
  snbt: textOperations(unnamed, nbt.parse, nbt.stringify),
});
