package org.urdb.adapter.dap;

import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.eclipse.lsp4j.debug.CompletionItem;
import org.eclipse.lsp4j.debug.CompletionsArguments;
import org.eclipse.lsp4j.debug.EvaluateArguments;
import org.eclipse.lsp4j.debug.EvaluateResponse;
import org.urdb.adapter.commands.CommandTable;
import org.urdb.adapter.commands.QuestionCommands;
import org.urdb.adapter.commands.TravelCommands;
import org.urdb.adapter.session.DebugSession;
import org.urdb.adapter.session.Frame;
import org.urdb.adapter.session.Inspector;
import org.urdb.agent.View;
import org.urdb.core.DebugException;

/**
 * Hovers, watches, and what is typed in the debug console: expressions, and commands with a colon.
 */
final class ConsoleRequests {
  /** A client evaluates its saved watches sooner after a stop than anyone types. */
  private static final Duration QUICKER_THAN_TYPING = Duration.ofMillis(750);

  private static final Pattern NAME = Pattern.compile("(?U)(?:\\w|\\.|->)*+");

  private final CommandTable commands = new CommandTable(":");
  private final Connection connection;
  private final DebugSession session;
  private final ClientStyle client;
  private final Mover mover;
  private final StackRequests stack;
  private final VariableRequests variables;
  private final Set<String> possibleWatches = new HashSet<>();
  private Integer selectedFrame;

  private ConsoleRequests(
      Connection connection,
      DebugSession session,
      ClientStyle client,
      Mover mover,
      StackRequests stack,
      VariableRequests variables) {
    this.connection = connection;
    this.session = session;
    this.client = client;
    this.mover = mover;
    this.stack = stack;
    this.variables = variables;
    TravelCommands.addTo(
        commands,
        session,
        () -> stack.threadOf(selectedFrame),
        () -> stack.describedFrame(selectedFrame));
    QuestionCommands.addTo(
        commands,
        session,
        () -> stack.threadOf(selectedFrame),
        () -> stack.describedFrame(selectedFrame),
        Optional.empty());
  }

  static void addTo(
      Router router,
      Connection connection,
      DebugSession session,
      ClientStyle client,
      Mover mover,
      StackRequests stack,
      VariableRequests variables) {
    ConsoleRequests requests =
        new ConsoleRequests(connection, session, client, mover, stack, variables);
    router.on("evaluate", EvaluateArguments.class, requests::evaluate);
    router.on("completions", CompletionsArguments.class, requests::completions);
  }

  private EvaluateResponse evaluate(EvaluateArguments arguments) {
    String input = Router.required(arguments.getExpression(), "expression");
    boolean typed = "repl".equals(arguments.getContext());
    EvaluateResponse response = new EvaluateResponse();
    if (input.strip().matches("(?s):(?!:).*")) {
      if (!typed) {
        checkIsTyped(input, arguments.getContext());
      }
      selectedFrame = arguments.getFrameId();
      CommandTable.Result result = commands.run(input);
      result.trip().ifPresent(mover::go);
      response.setResult(result.text());
      return response;
    }
    Frame frame = stack.frameOrInnermost(arguments.getFrameId());
    View.Value value =
        typed ? runTyped(input, frame) : inspectorOf(frame).view().evaluate(input, frame.handle());
    response.setResult(value.text());
    response.setType(value.type());
    response.setMemoryReference(value.address().isEmpty() ? null : value.address());
    response.setVariablesReference(variables.referenceTo(value, frame));
    response.setIndexedVariables(value.indexed() > 0 ? value.indexed() : null);
    return response;
  }

  /** A saved watch that moved the program would be evaluated again at the new stop, without end. */
  private void checkIsTyped(String command, String context) {
    boolean mayBeConsole = "watch".equals(context) && client.labelsConsoleAsWatch();
    if (!mayBeConsole
        || (!possibleWatches.add(command)
            && mover.sinceLastStop().compareTo(QUICKER_THAN_TYPING) < 0)) {
      throw new DebugException("Commands run from the debug console, not from a watch.");
    }
  }

  private Inspector inspectorOf(Frame frame) {
    return session.inspectors().ofThread(frame.thread());
  }

  private View.Value runTyped(String input, Frame frame) {
    View.Outcome outcome = inspectorOf(frame).runConsoleInput(input, frame.handle());
    if (!outcome.output().isEmpty()) {
      connection.output("console", outcome.output());
    }
    return outcome.value();
  }

  private Object completions(CompletionsArguments arguments) {
    String text = Router.required(arguments.getText(), "text");
    int lineStart = startOfLine(text, arguments.getLine());
    int lineLength = text.substring(lineStart).lines().findFirst().orElse("").length();
    int column = Math.max(0, Math.min(lineLength, arguments.getColumn() - client.firstColumn()));
    String typed = text.substring(lineStart, lineStart + column);
    List<String> names;
    String start;
    if (typed.matches(":[\\w-]*")) {
      start = typed.substring(1);
      names = commands.names().stream().filter(name -> name.startsWith(start)).toList();
    } else {
      String prefix =
          NAME.matcher(typed)
              .results()
              .filter(name -> name.end() == typed.length())
              .findFirst()
              .orElseThrow()
              .group();
      start = prefix.substring(Math.max(prefix.lastIndexOf('.'), prefix.lastIndexOf('>')) + 1);
      Frame frame = stack.frameOrInnermost(arguments.getFrameId());
      names = inspectorOf(frame).view().completions(prefix, frame.handle());
    }
    return Map.of(
        "targets",
        names.stream()
            .map(
                name -> {
                  CompletionItem item = new CompletionItem();
                  item.setLabel(name);
                  item.setStart(lineStart + column - start.length() + client.firstColumn());
                  item.setLength(start.length());
                  return item;
                })
            .toList());
  }

  private int startOfLine(String text, Integer line) {
    int start = 0;
    for (int left = line == null ? 0 : client.lineFromClient(line) - 1; left > 0; left--) {
      start = text.indexOf('\n', start) + 1;
      if (start == 0) {
        throw new DebugException("line: the text has no line " + line + ".");
      }
    }
    return start;
  }
}
