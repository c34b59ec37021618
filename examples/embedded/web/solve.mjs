// Does what src/main.rs does, with the module: `node solve.mjs [TIMES [MODULE]]`.

import { readFileSync } from "node:fs";
import { MODULE, digitsOf, solverOf } from "./solver.mjs";

const [times = 1, path = MODULE] = process.argv.slice(2);
const solve = await solverOf(readFileSync(path));
const clues = digitsOf(readFileSync(new URL("puzzle.txt", import.meta.url), "utf8"));
for (let turn = 1; turn < times; turn++) solve(clues);
console.log(solve(clues).digits.join("").match(/.{9}/g).join("\n"));
