package org.urdb.personalities.gdb;

import java.nio.file.Path;
import org.urdb.agent.AgentProcess;
import org.urdb.agent.Command;
import org.urdb.personalities.gdb.binary.ElfFile;

/** Finds GoogleTest in a module, for googletest.c. */
final class GoogleTest {
  private static final String TABLE = "_ZTVN7testing8internal17TestEventRepeaterE";
  private static final String METHOD =
      "_ZN7testing8internal17TestEventRepeater16OnTestPartResultERKNS_14TestPartResultE";

  private GoogleTest() {}

  /** Whether it may be there: linked into the executable, or as a library of its own. */
  static boolean mayBeIn(Modules.Loaded module) {
    return module.name().isEmpty() || module.name().contains("/libgtest");
  }

  /** Has the process halt at each failed check, if the module holds GoogleTest. */
  static void watch(ElfFile module, long base, AgentProcess real) {
    module
        .addressOf(TABLE)
        .ifPresent(
            table ->
                module
                    .addressOf(METHOD)
                    .ifPresent(
                        method ->
                            real.ask(
                                new Command("googletest").add(base + table).add(base + method))));
  }

  /** Its sources are often built with the user's, but are none of the user's code. */
  static boolean hasSource(Path file) {
    return file.toString().matches("(?s).*/google(test|mock)/(src|include)/.*");
  }
}
