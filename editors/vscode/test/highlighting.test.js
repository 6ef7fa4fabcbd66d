const assert = require("node:assert/strict");
const { readFileSync } = require("node:fs");
const { test } = require("node:test");
const oniguruma = require("vscode-oniguruma");
const { Registry } = require("vscode-textmate");

const grammar = new Registry({
  onigLib: oniguruma.loadWASM(readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm"))).then(() => oniguruma),
  loadGrammar: async () => require("../syntaxes/alc.tmLanguage.json"),
}).loadGrammar("source.alc");

const cases = [
  ["subsystem Flügel[k in 1..n] under Wing {", { subsystem: "storage", Flügel: "entity", in: "keyword", 1: "constant", "..": "keyword", n: "variable", under: "keyword" }],
  ["  var x in [.5, inf] start 1e-3; // thin", { var: "storage", ".5": "constant", inf: "constant", start: "keyword", "1e-3": "constant", "// thin": "comment" }],
  ["  minimize scale * sqrt(max) /* a; b */;", { minimize: "keyword", scale: "variable", sqrt: "support", max: "variable", "/*": "comment" }],
  ["param start = 2 * owner;", { start: "variable", owner: "variable" }],
  ['table t = csv("a//b.csv");', { csv: "support", '"a//b.csv"': "string" }],
  ['import "teams/wing.alc"; unit knot = 1852 [m/h];', { import: "keyword", unit: "storage", knot: "support", 1852: "constant", m: "support", h: "support" }],
  ["var d[1..n]: W/(m*K) in [lo, hi] start d0;", { W: "support", K: "support", in: "keyword", lo: "variable", start: "keyword", d0: "variable" }],
  ["var d: mm start d0;", { mm: "support", start: "keyword", d0: "variable" }],
  ["extern f(a: ft, b) -> (c: lb) = batch { copy x; }", { ft: "support", b: "variable", lb: "support", batch: "support", copy: "keyword" }],
  ["let y = unit * x2[i]; constraint c: load <= 1e3 [kN];", { unit: "variable", i: "variable", load: "variable", kN: "support" }],
  ['table t(head: m) = excel("a.xlsx", "Sheet");', { head: "variable", m: "support", excel: "support" }],
  ["coordination hybrid { link A -- B; }", { hybrid: "constant", link: "keyword", "--": "keyword" }],
];

for (const [line, expected] of cases) {
  test(line, async () => {
    const { tokens } = (await grammar).tokenizeLine(line, null);
    const found = new Map(tokens.map((token) => [line.slice(token.startIndex, token.endIndex), token.scopes.at(-1).split(".")[0]]));
    assert.deepEqual(Object.fromEntries(Object.keys(expected).map((word) => [word, found.get(word)])), expected);
  });
}
