package org.urdb.adapter.dap;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.eclipse.lsp4j.debug.Scope;
import org.eclipse.lsp4j.debug.ScopesArguments;
import org.eclipse.lsp4j.debug.SetVariableArguments;
import org.eclipse.lsp4j.debug.SetVariableResponse;
import org.eclipse.lsp4j.debug.Variable;
import org.eclipse.lsp4j.debug.VariablePresentationHint;
import org.eclipse.lsp4j.debug.VariablesArguments;
import org.eclipse.lsp4j.debug.VariablesArgumentsFilter;
import org.urdb.adapter.session.DebugSession;
import org.urdb.adapter.session.Frame;
import org.urdb.adapter.session.Inspector;
import org.urdb.adapter.session.Inspectors;
import org.urdb.agent.View;
import org.urdb.core.DebugException;

/** Scopes and variables. A client that does not page gets long lists cut into ranges. */
final class VariableRequests {
  private static final int PAGE = 1000;
  private static final Map<String, String> SCOPE_HINTS =
      Map.of("Locals", "locals", "Registers", "registers");

  /**
   * A value's children, or with {@code start} above zero, its items from there on.
   *
   * @param returnView the view of the copy that holds it, if it is part of what a call has returned
   */
  private record Node(
      String handle, int indexed, int start, Frame frame, Optional<View> returnView) {}

  /** A variable as an expression in a frame. */
  record Spelled(String expression, Frame frame) {}

  private final DebugSession session;
  private final Handles<Node> nodes = new Handles<>("variable");
  private final Map<List<Object>, Spelled> shown = new HashMap<>();
  private int innermostLocals;

  VariableRequests(Router router, DebugSession session, StackRequests stack, Mover mover) {
    this.session = session;
    mover.beforeEachMove(nodes::clear);
    mover.beforeEachMove(shown::clear);
    router.on(
        "scopes", ScopesArguments.class, arguments -> scopes(stack.lookAt(arguments.getFrameId())));
    router.on("variables", VariablesArguments.class, this::variables);
    router.on("setVariable", SetVariableArguments.class, this::setVariable);
  }

  int referenceTo(View.Value value, Frame frame) {
    return referenceTo(value, frame, Optional.empty());
  }

  private int referenceTo(View.Value value, Frame frame, Optional<View> returnView) {
    return value.handle().isEmpty()
        ? 0
        : nodes.numberOf(new Node(value.handle(), value.indexed(), 0, frame, returnView));
  }

  Spelled find(int parent, String name) {
    if (!shown.containsKey(List.of(parent, name))) {
      VariablesArguments all = new VariablesArguments();
      all.setVariablesReference(parent);
      variables(all);
    }
    return Optional.ofNullable(shown.get(List.of(parent, name)))
        .filter(variable -> !variable.expression().isEmpty())
        .orElseThrow(
            () ->
                new DebugException(
                    "No expression names '" + name + "'. Watch what holds it instead."));
  }

  private Object scopes(Frame frame) {
    return Map.of(
        "scopes",
        session.inspectors().ofThread(frame.thread()).view().scopes(frame.handle()).stream()
            .map(
                value -> {
                  Scope scope = new Scope();
                  scope.setName(value.name());
                  scope.setVariablesReference(referenceTo(value, frame));
                  scope.setPresentationHint(SCOPE_HINTS.get(value.name()));
                  if (value.name().equals("Locals") && isInnermost(frame)) {
                    innermostLocals = scope.getVariablesReference();
                  }
                  return scope;
                })
            .toList());
  }

  private boolean isInnermost(Frame frame) {
    Inspector stopped = session.inspectors().current();
    return frame.equals(new Frame(stopped.thread(), stopped.innermostFrame().handle()));
  }

  private Object variables(VariablesArguments arguments) {
    Inspectors inspectors = session.inspectors();
    Node node = nodes.get(arguments.getVariablesReference());
    View view =
        node.returnView().orElseGet(() -> inspectors.ofThread(node.frame().thread()).view());
    int skipped = Math.max(0, Objects.requireNonNullElse(arguments.getStart(), 0));
    int wanted = Objects.requireNonNullElse(arguments.getCount(), 0);
    wanted = wanted > 0 ? wanted : Integer.MAX_VALUE;
    List<View.Value> values = new ArrayList<>();
    if (node.start() == 0 && arguments.getFilter() != VariablesArgumentsFilter.INDEXED) {
      List<View.Value> named = view.namedChildren(node.handle());
      named.stream().skip(skipped).limit(wanted).forEach(values::add);
      skipped = Math.max(0, skipped - named.size());
      wanted -= values.size();
    }
    int start = (int) Math.min(node.indexed(), (long) node.start() + skipped);
    int due =
        arguments.getFilter() == VariablesArgumentsFilter.NAMED
            ? 0
            : Math.min(wanted, node.indexed() - start);
    if (due > 0) {
      values.addAll(view.indexedChildren(node.handle(), start, Math.min(due, PAGE)));
    }
    List<Variable> variables = new ArrayList<>();
    boolean isWhole =
        arguments.getFilter() != VariablesArgumentsFilter.INDEXED
            && Objects.requireNonNullElse(arguments.getStart(), 0) <= 0
            && Objects.requireNonNullElse(arguments.getCount(), 0) <= 0;
    if (isWhole && arguments.getVariablesReference() == innermostLocals) {
      session
          .returns()
          .all()
          .forEach(
              each ->
                  variables.add(describe(each.value(), node.frame(), Optional.of(each.view()))));
    }
    for (View.Value value : values) {
      shown.put(
          List.of(arguments.getVariablesReference(), value.name()),
          new Spelled(node.returnView().isEmpty() ? value.expression() : "", node.frame()));
      variables.add(describe(value, node.frame(), node.returnView()));
    }
    if (due > PAGE) {
      variables.add(
          rest(
              new Node(
                  node.handle(), node.indexed(), start + PAGE, node.frame(), node.returnView())));
    }
    return Map.of("variables", variables);
  }

  private Variable describe(View.Value value, Frame frame, Optional<View> returnView) {
    Variable variable = new Variable();
    variable.setName(value.name());
    variable.setValue(value.text());
    variable.setType(value.type());
    variable.setVariablesReference(referenceTo(value, frame, returnView));
    variable.setIndexedVariables(value.indexed() > 0 ? value.indexed() : null);
    if (returnView.isPresent()) {
      VariablePresentationHint hint = new VariablePresentationHint();
      hint.setAttributes(new String[] {"readOnly"});
      variable.setPresentationHint(hint);
    } else {
      variable.setEvaluateName(value.expression().isEmpty() ? null : value.expression());
      variable.setMemoryReference(value.address().isEmpty() ? null : value.address());
    }
    return variable;
  }

  private Variable rest(Node node) {
    Variable variable = new Variable();
    variable.setName("[" + node.start() + ".." + (node.indexed() - 1) + "]");
    variable.setValue("");
    variable.setVariablesReference(nodes.numberOf(node));
    return variable;
  }

  private SetVariableResponse setVariable(SetVariableArguments arguments) {
    Inspectors inspectors = session.inspectors();
    Node parent = nodes.get(arguments.getVariablesReference());
    if (parent.returnView().isPresent()
        || session.returns().all().stream()
            .anyMatch(each -> each.value().name().equals(arguments.getName()))) {
      throw new DebugException("What a call has returned cannot be changed.");
    }
    View.Value value =
        inspectors
            .ofThread(parent.frame().thread())
            .assign(
                parent.handle(),
                Router.required(arguments.getName(), "name"),
                Router.required(arguments.getValue(), "value"));
    SetVariableResponse response = new SetVariableResponse();
    response.setValue(value.text());
    response.setType(value.type());
    response.setVariablesReference(referenceTo(value, parent.frame()));
    response.setIndexedVariables(value.indexed() > 0 ? value.indexed() : null);
    return response;
  }
}
