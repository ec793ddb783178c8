package org.urdb.adapter.support;

import java.util.List;
import java.util.stream.Stream;

/** A built-in description, with an interpreter to run it on. */
public record Described(String debugger, String runtime, String folder, String ending) {
  public static final Described RUBY = new Described("byebug", "ruby", "ruby", "rb");
  public static final Described LUA = new Described("lua", "lua5.4", "lua", "lua");
  public static final Described PYPY = new Described("stock-pdb", "pypy3", "python", "py");
  public static final Described PYTHON =
      new Described("stock-pdb", "/usr/bin/python3", "python", "py");
  public static final Described PERL = new Described("stock-perl", "perl", "perl", "pl");
  public static final Described OCTAVE = new Described("stock-octave", "octave-cli", "octave", "m");

  /** For {@code MethodSource}. */
  public static final String ALL = "org.urdb.adapter.support.Described#all";

  public static Stream<Described> all() {
    return Stream.of(RUBY, LUA, PYPY, PERL, OCTAVE);
  }

  /** Its path under test-programs. */
  public String program(String name) {
    return folder + "/" + name + "." + ending;
  }

  public List<Object> keys() {
    return List.of("debugger", debugger, "runtimeExecutable", runtime);
  }

  public Debuggee launch(String name, Object... more) {
    return Debuggee.launch(
        program(name), Stream.concat(keys().stream(), Stream.of(more)).toArray());
  }

  @Override
  public String toString() {
    return debugger + " on " + runtime;
  }
}
