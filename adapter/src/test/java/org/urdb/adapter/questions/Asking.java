package org.urdb.adapter.questions;

import static org.urdb.adapter.support.DapClient.map;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.stream.Stream;
import org.urdb.adapter.support.Debuggee;

/** Questions as an editor asks them, and their answers as plain lists. */
final class Asking {
  private Asking() {}

  static JsonNode hits(Debuggee debuggee, String tag, List<String> expressions, Object... more) {
    Object[] place = {
      "source",
      map("path", debuggee.source.toString()),
      "line",
      debuggee.line(tag),
      "expressions",
      expressions
    };
    return debuggee.client.ask("hits", Stream.concat(Stream.of(place), Stream.of(more)).toArray());
  }

  /** Each as "before>after". */
  static List<String> history(Debuggee debuggee, String expression, String follow) {
    return debuggee
        .client
        .ask("history", "threadId", debuggee.thread(), "expression", expression, "follow", follow)
        .get("changes")
        .valueStream()
        .map(change -> change.get("before").asText() + ">" + change.get("after").asText())
        .toList();
  }

  static List<String> texts(JsonNode array) {
    return array.valueStream().map(JsonNode::asText).toList();
  }

  static List<List<String>> values(JsonNode answer) {
    return answer.get("hits").valueStream().map(hit -> texts(hit.get("values"))).toList();
  }

  /** An object's field as the program's language spells it. */
  static String field(Debuggee debuggee, String owner, String name) {
    String file = debuggee.source.toString();
    return (file.endsWith(".py") ? "%s.%s" : file.endsWith(".pl") ? "$%s->{%s}" : "%s->%s")
        .formatted(owner, name);
  }
}
