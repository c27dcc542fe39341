// Shows each cause of ../mojangson.known in the API of mojangson. Give the cause as the last argument.

// setup
// @ts-expect-error: it has no typings
import mojangson from "mojangson";

/** @type {(text: string) => void} */
const show = (text) => console.log(JSON.stringify(mojangson.parse(text)));
/** @type {(name: string, type: string, value: unknown) => void} */
const write = (name, type, value) =>
  console.log(mojangson.stringify({ type: "compound", value: { [name]: { type, value } } }));
// end of setup

switch (process.argv.at(-1)) {
  case "quadratic": {
    // cause: quadratic
    const { concat } = Array.prototype;
    let copied = 0;
    Array.prototype.concat = function (...more) { copied += this.length; return concat.apply(this, more); };
    mojangson.parse(`"${"x".repeat(2000)}"`);
    console.log(Math.round(copied / 1e6), "million elements copied for 2,000 characters");
    // gives: 2 million elements copied
    break;
  }
  case "raw-control": {
    // cause: raw-control
    show('{a:"\t"}');
    // gives: SyntaxError: Error parsing text
    break;
  }
  case "typed-strings": {
    // cause: typed-strings
    show('{"2b":"1"}');
    // gives: {"2":{"value":1,"type":"int"}}
    break;
  }
  case "long-as-double": {
    // cause: long-as-double
    show("9007199254740993L");
    // gives: {"value":9007199254740992,"type":"long"}
    break;
  }
  case "rounded-twice": {
    // cause: rounded-twice
    const { value } = mojangson.parse("1.00000005960464477539062501f");
    console.log([Math.fround(value)]); // the nearest Float is 1.0000001
    // gives: [ 1 ]
    break;
  }
  case "null-word": {
    // cause: null-word
    show("{a:null}");
    // gives: {"a":null}
    break;
  }
  case "carriage-return": {
    // cause: carriage-return
    show("{\r\na:1}");
    // gives: Error parsing text
    break;
  }
  case "boolean-case": {
    // cause: boolean-case
    show("TRUE");
    // gives: {"value":"TRUE","type":"string"}
    break;
  }
  case "first-type": {
    // cause: first-type
    show("[1,2b]");
    // gives: {"type":"int","value":[1,2]}
    break;
  }
  case "single-quoted-key": {
    // cause: single-quoted-key
    show("{'a':1}");
    // gives: Error: Error parsing text
    break;
  }
  case "escaped-quote": {
    // cause: escaped-quote
    console.log(`<${mojangson.parse("'\\\"'").value}>`); // wanted <">
    // gives: <\\">
    break;
  }
  case "proto": {
    // cause: proto
    show("{__proto__:1}");
    // gives: {"type":"compound","value":{}}
    break;
  }
  case "empty-array": {
    // cause: empty-array
    show("[I;]");
    // gives: Error: Error parsing text
    break;
  }
  case "any-element": {
    // cause: any-element
    show("[I;1.5]");
    // gives: {"type":"intArray","value":{"type":"double","value":[1.5]}}
    break;
  }
  case "loose-words": {
    // cause: loose-words
    show("{a");
    // gives: {"value":"{a","type":"string"}
    break;
  }
  case "unquoted-keys": {
    // cause: unquoted-keys
    write("minecraft:id", "int", 1);
    // gives: {minecraft:id:1}
    break;
  }
  case "unquoted-strings": {
    // cause: unquoted-strings
    write("a", "string", "x y");
    // gives: {a:x y}
    break;
  }
  case "whole-double": {
    // cause: whole-double
    write("a", "double", 15000000000); // wanted 15000000000d
    // gives: {a:15000000000}
    break;
  }
  case "minus-zero": {
    // cause: minus-zero
    write("a", "double", -0); // wanted -0d
    // gives: {a:0d}
    break;
  }
  case "wrapping-numbers": {
    // cause: wrapping-numbers
    write("a", "byte", 128);
    // gives: {a:128b}
    break;
  }
  default:
    throw new Error("no such cause");
}
