package org.urdb.personalities;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Optional;
import org.urdb.agent.Reply;

/** What an evaluation in a copy has wanted of the world outside the program. */
public record Outside(Contact contact, String path) {
  /** As urdb_contact in engine.h, from the least grave. */
  public enum Contact {
    NONE,
    ASKED_SYSTEM,
    READ_FILE,
    CUT_OFF
  }

  public static final Outside UNTOUCHED = new Outside(Contact.NONE, "");

  private static final String FIELD = "outside";

  /** Reads the end of a tracer's reply. The tracer in an older saved session adds none. */
  public static Outside from(Reply reply) {
    return reply.hasMore()
        ? new Outside(Contact.values()[(int) reply.number()], reply.text())
        : UNTOUCHED;
  }

  public Outside orGraver(Outside other) {
    return other.contact.compareTo(contact) > 0 ? other : this;
  }

  /** Adds to a helper's reply why it is not to be trusted, if it is not. */
  public void noteIn(JsonNode reply, boolean atPresent) {
    if (contact == Contact.CUT_OFF || (contact != Contact.NONE && !atPresent)) {
      ((ObjectNode) reply).put(FIELD, inWords());
    }
  }

  private String inWords() {
    if (contact == Contact.CUT_OFF) {
      return "it ran in a copy of the program, which cannot use "
          + (path.isEmpty() ? "the program's open files, databases, connections or pid" : path);
    }
    return "it reads %s as it is now, not as it was then"
        .formatted(contact == Contact.READ_FILE ? path : "the clock or the system");
  }

  static Optional<String> notedIn(JsonNode reply) {
    return Optional.ofNullable(reply.path(FIELD).textValue());
  }
}
