// Starts `masterbelt lsp`, which does all the work, and asks for the files that it wants watched.

import { commands, env, type ExtensionContext, window, workspace } from "vscode";
import { LanguageClient } from "vscode-languageclient/node";

let client: LanguageClient | undefined;

export async function activate(context: ExtensionContext): Promise<void> {
  async function restart(): Promise<void> {
    await deactivate();
    const command = workspace.getConfiguration("masterbelt").get<string>("path", "masterbelt");
    const locale = env.language.startsWith("ja") ? "ja" : "en";
    client = new LanguageClient(
      "masterbelt",
      "Masterbelt",
      { command, args: ["lsp", "--locale", locale] },
      { documentSelector: [{ language: "masterbelt" }] },
    );
    try {
      await client.start();
    } catch {
      void window.showErrorMessage(`Cannot run "${command}". Install Masterbelt, or set masterbelt.path.`);
    }
  }

  context.subscriptions.push(
    commands.registerCommand("masterbelt.restart", restart),
    workspace.onDidChangeConfiguration((change) => change.affectsConfiguration("masterbelt.path") && restart()),
  );
  await restart();
}

export async function deactivate(): Promise<void> {
  const running = client;
  client = undefined;
  if (running?.isRunning()) {
    await running.stop();
  }
}
