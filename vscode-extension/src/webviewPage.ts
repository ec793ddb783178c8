import * as vscode from "vscode";

/** Fills a webview with a fixed page, its script from `webview`, and its style from `media`. */
export function loadPage(
  webview: vscode.Webview,
  extension: vscode.Uri,
  { name, title, body }: { name: string; title: string; body: string },
): void {
  const inExtension = (path: string) => vscode.Uri.joinPath(extension, path);
  const address = (path: string) => webview.asWebviewUri(inExtension(path)).toString();
  webview.options = {
    enableScripts: true,
    localResourceRoots: ["out/webview", "media"].map(inExtension),
  };
  webview.html = `<!DOCTYPE html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy"
      content="default-src 'none'; script-src ${webview.cspSource}; style-src ${webview.cspSource}">
    <link rel="stylesheet" href="${address(`media/${name}.css`)}">
    <title>${title}</title>
  </head>
  <body data-vscode-context='{"preventDefaultContextMenuItems": true}'>
    ${body}
    <script type="module" src="${address(`out/webview/${name}.js`)}"></script>
  </body>
</html>`;
}
