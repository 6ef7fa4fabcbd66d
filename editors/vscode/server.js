const { existsSync } = require("node:fs");
const { win32 } = require("node:path");

const extensions = [".exe", ".com", ".cmd", ".bat"];

// Node would try no script, and would look in the open workspace before the PATH.
function findOnWindows(name, env, exists) {
  const files = extensions.includes(win32.extname(name).toLowerCase()) ? [name] : extensions.map((extension) => name + extension);
  if (win32.basename(name) !== name) return files.find(exists);
  const folders = (env.PATH ?? "").split(";").map((folder) => folder.replaceAll('"', "")).filter(win32.isAbsolute);
  return folders.flatMap((folder) => files.map((file) => win32.join(folder, file))).find(exists);
}

/** How to spawn `alcc lsp`, where `name` is the setting alclang.path. It throws if Windows has no such program. */
exports.serverOf = (name, { platform, env } = process, exists = existsSync) => {
  if (platform !== "win32") return { command: name, args: ["lsp"] };
  const program = findOnWindows(name, env, exists);
  if (!program) throw new Error(`There is no program '${name}'.`);
  if (!/\.(cmd|bat)$/i.test(program)) return { command: program, args: ["lsp"], options: { windowsHide: true } };

  // Node refuses to spawn a script. Its path goes by a variable, whose value cmd.exe does not expand again.
  return {
    command: win32.join(env.SystemRoot ?? "C:\\Windows", "System32", "cmd.exe"),
    args: ["/d", "/v:off", "/s", "/c", '""%ALC_SERVER%" lsp"'],
    options: { windowsHide: true, windowsVerbatimArguments: true, env: { ...env, ALC_SERVER: program } },
  };
};
