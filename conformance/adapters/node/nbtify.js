// An assay adapter for NBTify.

import * as nbt from "nbtify";
import { binaryOperations, textOperations } from "./operations.js";
import { serve } from "./protocol.js";
import { arrayElement, floatText, hex, objectOf, singleText } from "./values.js";

/** @import { Translation } from "./operations.js" */
/** @import { Operations } from "./protocol.js" */
/** @import { NamedTag, Tag } from "./values.js" */

/**
 * @param {nbt.Tag | undefined} value
 * @returns {Tag}
 */
function toTag(value) {
  if (typeof value === "string") return { type: "string", value };
  if (typeof value === "boolean") return { type: "byte", value: value ? "1" : "0" };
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
      return { type: "float", value: singleText(Number(value)) };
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

/** @type {Translation<nbt.NBTData>} */
const files = {
  toProtocol: (file) => ({ name: file.rootName ?? "", ...toTag(file.data) }),
  fromProtocol: (root) => new nbt.NBTData(/** @type {nbt.RootTag} */ (toValue(root)), { rootName: root.name }),
};

/** @type {Translation<nbt.RootTag>} */
const roots = {
  toProtocol: (value) => ({ name: "", ...toTag(value) }),
  fromProtocol: (root) => /** @type {nbt.RootTag} */ (toValue(root)),
};

/**
 * @param {nbt.Endian} endian
 * @param {{named: boolean}} root
 * @returns {Operations<NamedTag>}
 */
function dialect(endian, root) {
  // An option left out is guessed, so a bad file could be read as another format.
  const options = { endian, compression: null, bedrockLevel: false };
  return binaryOperations(
    files,
    (bytes) => nbt.read(bytes, { ...options, rootName: root.named }),
    (file) => nbt.write(file, { ...options, rootName: root.named ? file.rootName : null }),
  );
}

await serve("nbtify", {
  nbt: dialect("big", { named: true }),
  "nbt@network": dialect("big", { named: false }),
  "nbt@bedrock": dialect("little", { named: true }),
  "nbt@varint": dialect("little-varint", { named: true }),
  snbt: textOperations(roots, nbt.parse, nbt.stringify),
});
