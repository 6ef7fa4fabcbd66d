const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");
const { serverOf } = require("./server.js");

let client;
let tables;
let lastRestart = Promise.resolve();

async function start() {
  const command = vscode.workspace.getConfiguration("alclang").get("path") || "alcc";
  try {
    const starting = new LanguageClient("alclang", "AlcLang", serverOf(command), {
      documentSelector: [{ language: "alc" }],
      synchronize: { fileEvents: tables },
    });
    await starting.start();
    client = starting;
  } catch {
    offerSettings(command);
  }
}

async function stop() {
  const stopping = client;
  client = undefined;
  if (stopping?.isRunning()) await stopping.dispose();
}

// One at a time, since the setting changes with each pause while a path is typed.
function restart() {
  lastRestart = lastRestart.then(stop).then(start, start);
  return lastRestart;
}

async function offerSettings(command) {
  const message = `'${command} lsp' did not start. Put alcc on the PATH, or give its full path in the setting alclang.path.`;
  if (await vscode.window.showErrorMessage(message, "Open Settings")) {
    await vscode.commands.executeCommand("workbench.action.openSettings", "alclang.path");
  }
}

exports.activate = (context) => {
  tables = vscode.workspace.createFileSystemWatcher("**/*.{csv,tsv,txt,dat,xlsx,xlsm,xls,alc}");
  context.subscriptions.push(
    tables,
    vscode.commands.registerCommand("alclang.restart", restart),
    vscode.workspace.onDidChangeConfiguration((change) => change.affectsConfiguration("alclang.path") && restart()),
  );
  return restart();
};

exports.deactivate = stop;
