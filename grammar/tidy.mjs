// Copies the generated lexer and parser, made internal and freed of the path of the machine that generated them.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

const [from, to] = process.argv.slice(2);
mkdirSync(to, { recursive: true });
for (const file of ["AlcLexer.cs", "AlcParser.cs"]) {
  const text = readFileSync(join(from, file), "utf8")
    .replaceAll("\r\n", "\n")
    .replace(/Generated from .*Alc\.g4/, "Generated from grammar/Alc.g4")
    .replace("[System.CLSCompliant(false)]\n", "")
    .replace(/^public partial class/m, "internal partial class");
  writeFileSync(join(to, file), text);
}
