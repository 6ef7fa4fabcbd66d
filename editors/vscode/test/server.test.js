const assert = require("node:assert/strict");
const { test } = require("node:test");
const { serverOf } = require("../server.js");

const windows = { platform: "win32", env: { PATH: '.;"C:\\R&D tools";C:\\later\\', SystemRoot: "D:\\Windows" } };
const among = (...files) => (file) => files.includes(file);

test("elsewhere the name is spawned as it is", () => {
  assert.deepEqual(serverOf("alcc", { platform: "linux", env: {} }), { command: "alcc", args: ["lsp"] });
});

test("a program on the PATH is spawned by its full path, and never from the workspace", () => {
  const server = serverOf("alcc", windows, among("alcc.exe", "C:\\later\\alcc.exe"));
  assert.deepEqual([server.command, server.args], ["C:\\later\\alcc.exe", ["lsp"]]);
  assert.throws(() => serverOf("alcc", windows, among("alcc.exe")), /no program 'alcc'/);
});

for (const name of ["alcc", "alcc.cmd", "C:\\R&D tools\\alcc"]) {
  test(`'${name}' finds a script, which runs through cmd.exe`, () => {
    const server = serverOf(name, windows, among("C:\\R&D tools\\alcc.cmd", "C:\\later\\alcc.exe"));
    assert.equal([server.command, ...server.args].join(" "), 'D:\\Windows\\System32\\cmd.exe /d /v:off /s /c ""%ALC_SERVER%" lsp"');
    assert.equal(server.options.env.ALC_SERVER, "C:\\R&D tools\\alcc.cmd");
    assert.equal(server.options.windowsVerbatimArguments, true);
  });
}
