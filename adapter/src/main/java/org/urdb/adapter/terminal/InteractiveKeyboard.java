package org.urdb.adapter.terminal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jline.reader.Candidate;
import org.jline.reader.EndOfFileException;
import org.jline.reader.LineReader;
import org.jline.reader.LineReaderBuilder;
import org.jline.reader.UserInterruptException;
import org.jline.reader.impl.DefaultParser;
import org.jline.terminal.Terminal;
import org.jline.terminal.TerminalBuilder;
import org.urdb.agent.CapturedTerminal;
import org.urdb.agent.Waiting;
import org.urdb.core.DebugException;

/**
 * A person at a terminal: line editing, history, completion and Ctrl-C. Enter repeats a command.
 */
final class InteractiveKeyboard implements Keyboard {
  private final Terminal terminal;
  private final LineReader editor;
  private final StringBuilder typedForProgram = new StringBuilder();
  private volatile boolean interrupted;
  private String previous = "";

  InteractiveKeyboard(Function<String, List<String>> completion, Style style) {
    try {
      terminal = TerminalBuilder.builder().system(true).dumb(true).encoding(UTF_8).build();
    } catch (IOException failure) {
      throw new DebugException("Cannot use this terminal: " + failure.getMessage(), failure);
    }
    terminal.handle(Terminal.Signal.INT, signal -> interrupted = true);
    Path state =
        Path.of(
            System.getenv()
                .getOrDefault("XDG_STATE_HOME", System.getProperty("user.home") + "/.local/state"));
    editor =
        LineReaderBuilder.builder()
            .terminal(terminal)
            // Quotes and backslashes belong to the user's language.
            .parser(new DefaultParser().quoteChars(new char[0]).escapeChars(new char[0]))
            .completer(
                (reader, line, offers) ->
                    completion.apply(line.line().substring(0, line.cursor())).stream()
                        .filter(
                            word -> word.startsWith(line.word().substring(0, line.wordCursor())))
                        .map(
                            word ->
                                new Candidate(
                                    word,
                                    word,
                                    null,
                                    null,
                                    null,
                                    null,
                                    !line.line().contains(" ") && !word.endsWith(":")))
                        .forEach(offers::add))
            .option(LineReader.Option.DISABLE_EVENT_EXPANSION, true)
            .variable(LineReader.HISTORY_FILE, state.resolve("urdb/history"))
            .build();
    if (!style.hasColour()) {
      editor.setVariable(LineReader.COMPLETION_STYLE_STARTING, "bold");
    }
  }

  @Override
  public Optional<String> readCommand(String prompt) {
    interrupted = false;
    try {
      String line = editor.readLine(prompt);
      line = line.isBlank() ? previous : line;
      // A listing goes on, in place of showing the same lines again.
      previous = line.replaceFirst("^\\s*l(ist)?\\s+(\\.|\\S*\\d[,\\d\\s]*)$", "list");
      return Optional.of(line);
    } catch (UserInterruptException abandoned) {
      return Optional.of("");
    } catch (EndOfFileException end) {
      return Optional.empty();
    }
  }

  /** What is typed ahead during a short move stays for the prompt. */
  @Override
  public void feed(CapturedTerminal program, Supplier<Waiting> waiting) {
    if (waiting.get() == Waiting.NOT_FOR_INPUT) {
      return;
    }
    try {
      for (int next; StandardInput.isReady() && (next = terminal.reader().read(1)) >= -1; ) {
        int key = next;
        if (key == '\n' || key == -1) {
          program.type(
              Optional.of(typedForProgram.toString())
                  .filter(line -> !line.isEmpty() || key == '\n'));
          typedForProgram.setLength(0);
          return;
        }
        typedForProgram.append((char) key);
      }
    } catch (IOException closed) {
      program.type(Optional.empty());
    }
  }

  @Override
  public boolean interrupted() {
    return interrupted;
  }

  @Override
  public void close() {
    try {
      terminal.close();
    } catch (IOException alreadyGone) {
      // There is no terminal left to restore.
    }
  }
}
