// Shows each cause of ../deepslate.known in the API of deepslate. Give the cause as the last argument.

// setup
import * as nbt from "deepslate/nbt";

/** @type {(text: string) => Uint8Array} */
const bytes = (text) => new Uint8Array(Buffer.from(text.replaceAll(" ", ""), "hex"));
/** @type {(data: Uint8Array) => string} */
const hex = (data) => Buffer.from(data).toString("hex");
/** @type {(tag: nbt.NbtTag) => nbt.NbtFile} */
const fileOf = (tag) => new nbt.NbtFile("", new nbt.NbtCompound().set("a", tag), "none", false, undefined);
// end of setup

switch (process.argv.at(-1)) {
  case "negative-length": {
    // cause: negative-length
    nbt.NbtFile.read(bytes("0a0000 01 fffc"));
    // never ends
    break;
  }
  case "signed-length": {
    // cause: signed-length
    nbt.NbtFile.read(fileOf(new nbt.NbtString("x".repeat(32768))).write());
    // gives: RangeError: Offset is outside the bounds of the DataView
    break;
  }
  case "negative-byte-count": {
    // cause: negative-byte-count
    nbt.NbtFile.read(bytes("0a0000 07 000161 fffffff8 00"));
    // never ends
    break;
  }
  case "negative-array-count": {
    // cause: negative-array-count
    console.log(nbt.NbtFile.read(bytes("0a0000 0b 000161 ffffffff 00")).root.toString());
    // gives: {a:[I;]}
    break;
  }
  case "swapped-long": {
    // cause: swapped-long
    const file = nbt.NbtFile.read(bytes("0a0000 04 010061 0100000000000000 00"), { littleEndian: true });
    console.log(file.root.toString()); // wanted {a:1L}
    // gives: {a:4294967296L}
    break;
  }
  case "bedrock-text": {
    // cause: bedrock-text
    const file = nbt.NbtFile.read(bytes("0a0000 08 010061 0400 f09f9880 00"), { littleEndian: true });
    console.log(`U+${file.root.getString("a").codePointAt(0)?.toString(16)}`); // wanted U+1f600
    // gives: U+f600
    break;
  }
  case "raw-nul": {
    // cause: raw-nul
    console.log(hex(fileOf(new nbt.NbtString("\0")).write())); // the game writes the string as 0002 c080
    // gives: 0a00000800016100010000
    break;
  }
  case "malformed-text": {
    // cause: malformed-text
    console.log(nbt.NbtFile.read(bytes("0a0000 08 000161 0001 80 00")).root.toString());
    // gives: {a:""}
    break;
  }
  case "wrapping-length": {
    // cause: wrapping-length
    const written = fileOf(new nbt.NbtString("x".repeat(65536))).write();
    console.log(hex(written.slice(0, 11))); // the length is 0000
    // gives: 0a00000800016100007878
    break;
  }
  case "wrapping-numbers": {
    // cause: wrapping-numbers
    console.log(nbt.NbtFile.read(fileOf(new nbt.NbtByte(128)).write()).root.toString());
    // gives: {a:-128b}
    break;
  }
  case "mixed-list": {
    // cause: mixed-list
    const list = new nbt.NbtList([new nbt.NbtByte(1), new nbt.NbtShort(7)]);
    console.log(hex(fileOf(list).write())); // a list of two Bytes, with three bytes of elements
    // gives: 0a000009000161010000000201000700
    break;
  }
  case "long-array-letter": {
    // cause: long-array-letter
    console.log(new nbt.NbtLongArray([1n]).toString()); // wanted [L;1L]
    // gives: [I;1L]
    break;
  }
  case "minus-zero": {
    // cause: minus-zero
    console.log(new nbt.NbtList([new nbt.NbtDouble(-0)]).toString()); // wanted [-0.0]
    // gives: [0.0]
    break;
  }
  case "rounded-twice": {
    // cause: rounded-twice
    const tag = nbt.NbtTag.fromString("1.00000005960464477539062501f");
    console.log([Math.fround(tag.getAsNumber())]); // the nearest Float is 1.0000001
    // gives: [ 1 ]
    break;
  }
  case "wrapping-long": {
    // cause: wrapping-long
    console.log(nbt.NbtTag.fromString("[L;18446744073709551616L]").toJson()); // as a pair of Ints
    // gives: [ [ 0, 0 ] ]
    break;
  }
  case "unchecked-range": {
    // cause: unchecked-range
    console.log(hex(fileOf(nbt.NbtTag.fromString("[B;257b]")).write())); // wanted: an error
    // gives: 0a000007000161000000010100
    break;
  }
  case "sector-count": {
    // cause: sector-count
    const file = fileOf(new nbt.NbtByteArray(new Int8Array(4080))); // 4,092 bytes, which need two sectors
    new nbt.NbtRegion([nbt.NbtChunk.create(0, 0, file)]).write();
    // gives: RangeError: offset is out of bounds
    break;
  }
  case "large-chunk": {
    // cause: large-chunk
    const file = fileOf(new nbt.NbtByteArray(new Int8Array(255 * 4096))); // it needs 256 sectors
    const written = new nbt.NbtRegion([nbt.NbtChunk.create(0, 0, file)]).write();
    console.log(nbt.NbtRegion.read(written).getChunkPositions().length, "chunks");
    // gives: 0 chunks
    break;
  }
  case "empty-region": {
    // cause: empty-region
    console.log(nbt.NbtRegion.read(new Uint8Array(0)).getChunkPositions().length, "chunks"); // wanted 0
    // gives: 1024 chunks
    break;
  }
  case "no-lz4": {
    // cause: no-lz4
    new nbt.NbtChunk(0, 0, 4, 0, new Uint8Array(0)).getFile(); // whatever the data
    // gives: Invalid compression mode 4
    break;
  }
  case "wrapping-places": {
    // cause: wrapping-places
    const written = new nbt.NbtRegion([nbt.NbtChunk.create(32, 0, nbt.NbtFile.create())]).write();
    console.log(nbt.NbtRegion.read(written).getChunkPositions());
    // gives: [ [ 0, 0 ] ]
    break;
  }
  default:
    throw new Error("no such cause");
}
