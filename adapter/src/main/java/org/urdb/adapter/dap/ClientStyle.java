package org.urdb.adapter.dap;

import java.net.URI;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.eclipse.lsp4j.debug.InitializeRequestArguments;
import org.eclipse.lsp4j.debug.Source;
import org.urdb.adapter.recording.RecordedSources;
import org.urdb.agent.RealPaths;
import org.urdb.core.DebugException;

/** How this client counts lines and spells paths, and what it can do. */
final class ClientStyle {
  /** By real path: the client's spelling of a file or of a folder. */
  private final Map<Path, Path> spellings = new HashMap<>();

  private final Supplier<RecordedSources> sources;
  private InitializeRequestArguments client = new InitializeRequestArguments();

  ClientStyle(Supplier<RecordedSources> sources) {
    this.sources = sources;
  }

  void learn(InitializeRequestArguments arguments) {
    client = arguments;
  }

  boolean showsProgress() {
    return Boolean.TRUE.equals(client.getSupportsProgressReporting());
  }

  boolean hasTerminal() {
    return Boolean.TRUE.equals(client.getSupportsRunInTerminalRequest());
  }

  boolean showsMemory() {
    return Boolean.TRUE.equals(client.getSupportsMemoryReferences());
  }

  /** VS Code gives important output a notification. LSP4E would drop it. */
  boolean showsImportantOutput() {
    return "vscode".equals(client.getClientID());
  }

  /** Some versions of LSP4IJ label what is typed in the console as a watch. */
  boolean labelsConsoleAsWatch() {
    return (client.getClientID() + " " + client.getClientName())
        .matches("(?is).*(lsp4ij|intellij|jetbrains).*");
  }

  int firstLine() {
    return Boolean.FALSE.equals(client.getLinesStartAt1()) ? 0 : 1;
  }

  int firstColumn() {
    return Boolean.FALSE.equals(client.getColumnsStartAt1()) ? 0 : 1;
  }

  int lineFromClient(int line) {
    return line + 1 - firstLine();
  }

  int lineForClient(int line) {
    return Math.max(0, line - 1 + firstLine());
  }

  Path pathFromClient(String text) {
    try {
      return remember(
          text.startsWith("file:") ? Path.of(URI.create(text)) : Path.of(text).toAbsolutePath());
    } catch (IllegalArgumentException invalid) {
      throw new DebugException("'" + text + "' is not a path.", invalid);
    }
  }

  Path remember(Path spelled) {
    spellings.put(RealPaths.of(spelled), spelled);
    for (Path folder = spelled.getParent(); folder != null; folder = folder.getParent()) {
      spellings.putIfAbsent(RealPaths.of(folder), folder);
    }
    return spelled;
  }

  Source source(String path) {
    Path real = RealPaths.of(sources.get().shown(RealPaths.of(Path.of(path))));
    Path known = real;
    while (known != null && !spellings.containsKey(known)) {
      known = known.getParent();
    }
    Path spelled = known == null ? real : spellings.get(known).resolve(known.relativize(real));
    Source source = new Source();
    source.setName(String.valueOf(spelled.getFileName()));
    if (!sources.get().mirror.recorded(real).equals(real)) {
      source.setOrigin("as it was recorded");
    }
    source.setPath(
        "uri".equals(client.getPathFormat()) ? spelled.toUri().toString() : spelled.toString());
    return source;
  }
}
