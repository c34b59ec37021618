// Runs the test module under Node.js, as `node run.mjs MODULE ARGUMENTS...`, in the current folder.

import { readFileSync, writeSync } from "node:fs";
import { WASI } from "node:wasi";

const [path, ...words] = process.argv.slice(2);
const module = new WebAssembly.Module(readFileSync(path));

if (WebAssembly.Module.imports(module).some((item) => item.module.startsWith("wasi"))) {
  const args = [path, ...words];
  const wasi = new WASI({ version: "preview1", args, preopens: { "/": "." }, returnOnExit: true });
  process.exitCode = wasi.start(new WebAssembly.Instance(module, wasi.getImportObject()));
} else {
  // JavaScript is given an address above 2 GB as a negative number.
  const bytes = (start, length) => Buffer.from(instance.exports.memory.buffer, start >>> 0, length);
  const runner = {
    read(what, start, room) {
      const text = what === 0 ? Buffer.from(words.join(" ")) : readFileSync(words[1]);
      text.copy(bytes(start, room));
      return text.length;
    },
    write: (start, length) => writeSync(1, Buffer.from(bytes(start, length))),
  };
  const instance = new WebAssembly.Instance(module, { runner });
  process.exitCode = instance.exports.main(0, 0);
}
