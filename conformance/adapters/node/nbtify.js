// An assay adapter for NBTify.

import * as nbt from "nbtify";
import { serve } from "./protocol.js";
import { floatText, hex, objectOf, Unsupported } from "./values.js";

/** @import { Dialect } from "./protocol.js" */
/** @import { Tag } from "./values.js" */

/**
 * @param {nbt.Tag | undefined} value
 * @returns {Tag}
 */
function toTag(value) {
  if (typeof value === "string") return { type: "string", value };
  if (typeof value === "bigint") return { type: "long", value: String(value) };
  if (typeof value === "number") return { type: "double", value: floatText(value) };
  // Not instanceof: a compound with a member named __proto__ inherits from that member.
  switch (Object.getPrototypeOf(value)) {
    case nbt.Int8.prototype:
      return { type: "byte", value: String(value) };
    case nbt.Int16.prototype:
      return { type: "short", value: String(value) };
    case nbt.Int32.prototype:
      return { type: "int", value: String(value) };
    case nbt.Float32.prototype:
      return { type: "float", value: floatText(Number(value)) };
    case Int8Array.prototype:
      return { type: "byte_array", value: hex(/** @type {Int8Array} */ (value)) };
    case Int32Array.prototype:
      return { type: "int_array", value: Array.from(/** @type {Int32Array} */ (value), String) };
    case BigInt64Array.prototype:
      return { type: "long_array", value: Array.from(/** @type {BigInt64Array} */ (value), String) };
    case Array.prototype: {
      const list = /** @type {nbt.ListTag<nbt.Tag>} */ (value);
      return { type: "list", of: nbt.TAG[list[nbt.TAG_TYPE] ?? nbt.TAG.END].toLowerCase(), value: list.map(toTag) };
    }
    default: {
      const members = Object.entries(/** @type {nbt.CompoundTag} */ (value));
      return { type: "compound", value: members.map(([name, member]) => ({ name, ...toTag(member) })) };
    }
  }
}

/**
 * A typed array would wrap the number before the library saw it.
 * @param {string} text
 * @param {number} bits
 * @returns {bigint}
 */
function arrayElement(text, bits) {
  const number = BigInt(text);
  if (BigInt.asIntN(bits, number) !== number) throw new Unsupported(`a typed array cannot hold ${text}`);
  return number;
}

/**
 * @param {Tag} tag
 * @returns {nbt.Tag}
 */
function toValue(tag) {
  switch (tag.type) {
    case "byte":
      return new nbt.Int8(Number(tag.value));
    case "short":
      return new nbt.Int16(Number(tag.value));
    case "int":
      return new nbt.Int32(Number(tag.value));
    case "long":
      return BigInt(tag.value);
    case "float":
      return new nbt.Float32(Number(tag.value));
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
    case "list": {
      const type = nbt.TAG[/** @type {keyof typeof nbt.TAG} */ (tag.of.toUpperCase())];
      return Object.assign(tag.value.map(toValue), { [nbt.TAG_TYPE]: type });
    }
    case "compound":
      return objectOf(tag.value, toValue);
  }
}

/**
 * @param {nbt.Endian} endian
 * @param {{named: boolean}} root
 * @returns {Dialect<nbt.NBTData>}
 */
function dialect(endian, root) {
  // An option left out is guessed, so a bad file could be read as another format.
  const options = { endian, compression: null, bedrockLevel: false };
  return {
    read: (bytes) => nbt.read(bytes, { ...options, rootName: root.named }),
    write: (file) => nbt.write(file, { ...options, rootName: root.named ? file.rootName : null }),
  };
}

/**
 * The library has no error type of its own.
 * @param {Error} error
 * @returns {boolean}
 */
function isRejection(error) {
  // Its writer throws these on purpose.
  if (error instanceof TypeError) return error.message.startsWith("Encountered unexpected");
  // It leaves the check of a count to the typed arrays and DataView.
  return error instanceof RangeError || error.constructor === Error;
}

await serve("nbtify", {
  dialects: {
    nbt: dialect("big", { named: true }),
    "nbt@network": dialect("big", { named: false }),
    "nbt@bedrock": dialect("little", { named: true }),
    "nbt@varint": dialect("little-varint", { named: true }),
  },
  isRejection,
  translation: {
    toProtocol: (file) => ({ name: file.rootName ?? "", ...toTag(file.data) }),
    fromProtocol: (root) => new nbt.NBTData(/** @type {nbt.RootTag} */ (toValue(root)), { rootName: root.name }),
  },
});
