package org.urdb.adapter.terminal;

import java.util.ArrayList;
import java.util.List;
import org.urdb.agent.View;

/** Writes a value on one line if it fits, and else with each of its parts on a line below. */
record ValueTree(View view) {
  private static final int WIDTH = 80;
  private static final int MOST_ITEMS = 200;
  private static final int MOST_LINES = 2000;
  private static final int DEEPEST = 6;

  String show(View.Value value) {
    List<String> lines = new ArrayList<>();
    add(value, "", 0, lines);
    return String.join("\n", lines);
  }

  private void add(View.Value value, String label, int depth, List<String> lines) {
    String start = "  ".repeat(depth) + label;
    // A short text can still hide the parts, as that of an object or of a large matrix does.
    boolean isWhole =
        start.length() + value.text().length() <= WIDTH
            && !(depth == 0 && value.text().startsWith("<"));
    if (isWhole || value.handle().isEmpty() || depth == DEEPEST || lines.size() >= MOST_LINES) {
      lines.add(start + value.text());
      return;
    }
    lines.add(start + value.type());
    List<View.Value> parts = new ArrayList<>(view.namedChildren(value.handle()));
    if (value.indexed() > 0) {
      parts.addAll(view.indexedChildren(value.handle(), 0, Math.min(MOST_ITEMS, value.indexed())));
    }
    parts.forEach(part -> add(part, part.name() + ": ", depth + 1, lines));
    if (value.indexed() > MOST_ITEMS) {
      lines.add("  ".repeat(depth + 1) + "and " + (value.indexed() - MOST_ITEMS) + " more");
    }
  }
}
