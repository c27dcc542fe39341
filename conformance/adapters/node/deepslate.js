// An assay adapter for the NBT classes of deepslate.

import * as nbt from "deepslate/nbt";
import { binaryOperations, textOperations } from "./operations.js";
import { serve } from "./protocol.js";
import { callLibrary } from "./rejections.js";
import { floatText, hex, mapOf, singleText, Unsupported } from "./values.js";

/** @import { Translation } from "./operations.js" */
/** @import { Operations } from "./protocol.js" */
/** @import { NamedTag, Region, Tag } from "./values.js" */

/** The protocol's names, by type byte. */
const TYPE_NAMES = [
  "end",
  "byte",
  "short",
  "int",
  "long",
  "float",
  "double",
  "byte_array",
  "string",
  "list",
  "compound",
  "int_array",
  "long_array",
];

/**
 * @param {nbt.NbtTag} tag
 * @returns {Tag}
 */
function toTag(tag) {
  if (tag.isByte()) return { type: "byte", value: String(tag.getAsNumber()) };
  if (tag.isShort()) return { type: "short", value: String(tag.getAsNumber()) };
  if (tag.isInt()) return { type: "int", value: String(tag.getAsNumber()) };
  if (tag.isLong()) return { type: "long", value: String(tag.toBigInt()) };
  if (tag.isFloat()) return { type: "float", value: singleText(tag.getAsNumber()) };
  if (tag.isDouble()) return { type: "double", value: floatText(tag.getAsNumber()) };
  if (tag.isString()) return { type: "string", value: tag.getAsString() };
  if (tag.isByteArray()) {
    const bytes = Int8Array.from(tag.getItems(), (item) => item.getAsNumber());
    return { type: "byte_array", value: hex(bytes) };
  }
  if (tag.isIntArray()) return { type: "int_array", value: tag.map((item) => String(item.getAsNumber())) };
  if (tag.isLongArray()) return { type: "long_array", value: tag.map((item) => String(item.toBigInt())) };
  if (tag.isList()) return { type: "list", of: TYPE_NAMES[tag.getType()], value: tag.map(toTag) };
  if (!tag.isCompound()) throw new Error(`no JSON form for type ${tag.getId()}`);
  /** @type {NamedTag[]} */
  const members = [];
  tag.forEach((name, member) => {
    members.push({ name, ...toTag(member) });
  });
  return { type: "compound", value: members };
}

/**
 * @param {Tag} tag
 * @returns {nbt.NbtTag}
 */
function toLibraryTag(tag) {
  switch (tag.type) {
    case "byte":
      return new nbt.NbtByte(Number(tag.value));
    case "short":
      return new nbt.NbtShort(Number(tag.value));
    case "int":
      return new nbt.NbtInt(Number(tag.value));
    case "long":
      return new nbt.NbtLong(BigInt(tag.value));
    case "float":
      return new nbt.NbtFloat(Number(tag.value));
    case "double":
      return new nbt.NbtDouble(Number(tag.value));
    case "string":
      return new nbt.NbtString(tag.value);
    case "byte_array":
      return new nbt.NbtByteArray(new Int8Array(Buffer.from(tag.value, "hex")));
    case "int_array":
      return new nbt.NbtIntArray(tag.value.map(Number));
    case "long_array":
      return new nbt.NbtLongArray(tag.value.map(BigInt));
    case "list":
      return new nbt.NbtList(tag.value.map(toLibraryTag), TYPE_NAMES.indexOf(tag.of));
    case "compound":
      return new nbt.NbtCompound(mapOf(tag.value, toLibraryTag));
  }
}

/** @type {Translation<nbt.NbtFile>} */
const files = {
  toProtocol: (file) => ({ name: file.name, ...toTag(file.root) }),
  fromProtocol: (root) => {
    const tag = toLibraryTag(root);
    if (!tag.isCompound()) throw new Unsupported("an NbtFile's root is a compound");
    const file = nbt.NbtFile.create({ name: root.name });
    file.root = tag;
    return file;
  },
};

/** @type {Translation<nbt.NbtTag>} */
const tags = {
  toProtocol: (tag) => ({ name: "", ...toTag(tag) }),
  fromProtocol: toLibraryTag,
};

/**
 * @param {Buffer} bytes
 * @param {boolean} littleEndian
 * @returns {nbt.NbtFile}
 */
function readFile(bytes, littleEndian) {
  // A copy, as in the library's README: it would read past a Buffer's end, into Node's shared pool.
  return nbt.NbtFile.read(new Uint8Array(bytes), { compression: "none", littleEndian });
}

/**
 * @param {nbt.NbtFile} file
 * @param {boolean} littleEndian
 * @returns {Uint8Array}
 */
function writeFile(file, littleEndian) {
  return new nbt.NbtFile(file.name, file.root, "none", littleEndian, undefined).write();
}

/**
 * @param {{littleEndian: boolean}} order
 * @returns {Operations<NamedTag>}
 */
function dialect({ littleEndian }) {
  return binaryOperations(
    files,
    (bytes) => readFile(bytes, littleEndian),
    (file) => writeFile(file, littleEndian),
  );
}

/**
 * The library compresses and inflates a chunk only as an NbtFile.
 * @type {Operations<Region>}
 */
const region = {
  decode: async (bytes) => {
    const read = await callLibrary(() => nbt.NbtRegion.read(new Uint8Array(bytes)));
    const chunks = [];
    for (const chunk of read.map((each) => each)) {
      const content = await callLibrary(() => writeFile(chunk.getFile(), false));
      chunks.push({ x: chunk.x, z: chunk.z, time: String(chunk.timestamp), nbt: hex(content) });
    }
    return { chunks };
  },
  encode: async (value) => {
    /** @type {nbt.NbtChunk[]} */
    const chunks = [];
    for (const { x, z, time, nbt: content } of value.chunks) {
      const bytes = Buffer.from(content, "hex");
      const file = await callLibrary(() => readFile(bytes, false));
      file.compression = "zlib";
      chunks.push(await callLibrary(() => nbt.NbtChunk.create(x, z, file, Number(time ?? 0))));
    }
    return callLibrary(() => new nbt.NbtRegion(chunks).write());
  },
};

await serve("deepslate", {
  nbt: dialect({ littleEndian: false }),
  "nbt@bedrock": dialect({ littleEndian: true }),
  snbt: textOperations(
    tags,
    (text) => nbt.NbtTag.fromString(text),
    (tag) => tag.toString(),
  ),
  region,
});
