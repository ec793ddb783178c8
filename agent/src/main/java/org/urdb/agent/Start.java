package org.urdb.agent;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** How the keeper is to start a process. keeper/launch.c reads the fields. */
public final class Start {
  private final Path cwd;
  private final List<String> command;
  private final Map<String, String> inherited;
  private final List<String> redirections = new ArrayList<>();
  private final Map<String, Optional<String>> variables = new LinkedHashMap<>();

  /** The command's first word is an absolute path. */
  public Start(Path cwd, List<String> command) {
    this(cwd, command, System.getenv());
    // The launcher sets a UTF-8 locale for Java alone.
    Optional.ofNullable(System.getenv("URDB_LC_ALL"))
        .ifPresent(
            usersOwn -> {
              variables.put("URDB_LC_ALL", Optional.empty());
              variables.put("LC_ALL", Optional.of(usersOwn).filter(name -> !name.isEmpty()));
            });
  }

  /** For a process that runs already, and has this environment. */
  public Start(Path cwd, List<String> command, Map<String, String> inherited) {
    this.cwd = cwd;
    this.command = new ArrayList<>(command);
    this.inherited = inherited;
  }

  public List<String> command() {
    return List.copyOf(command);
  }

  /** The variables that it sets, as NAME=VALUE. */
  public List<String> settings() {
    return variables.entrySet().stream()
        .flatMap(each -> each.getValue().map(text -> each.getKey() + "=" + text).stream())
        .toList();
  }

  /** An empty value removes a variable. */
  public Start with(Map<String, Optional<String>> environment) {
    variables.putAll(environment);
    return this;
  }

  public Start with(String name, Object value) {
    return with(Map.of(name, Optional.of(value.toString())));
  }

  /** Preloads libraries ahead of the user's. */
  public Start preloading(List<Path> libraries) {
    return with(
        "LD_PRELOAD",
        Stream.concat(libraries.stream().map(Path::toString), valueOf("LD_PRELOAD").stream())
            .collect(Collectors.joining(":")));
  }

  /** Has the agent take charge, and hand what is preloaded so far on to the program's children. */
  public Start withAgent(SessionFolder folder) {
    return restoring("LD_PRELOAD").with("URDB_FOLDER", folder.path());
  }

  /** Sets a variable for libraries to read as they load. The agent then puts the user's back. */
  public Start whileLoading(String name, String value) {
    return restoring(name).with(name, value);
  }

  /** The same for one more entry in a list with colons. */
  public Start whileLoadingAlso(String name, String entry) {
    return whileLoading(name, valueOf(name).map(list -> list + ":" + entry).orElse(entry));
  }

  /** See restore_environment in start.c. */
  private Start restoring(String name) {
    variables.putIfAbsent(
        "URDB_RESTORE_" + name,
        Optional.of(valueOf(name).map(value -> name + "=" + value).orElse(name)));
    return this;
  }

  private Optional<String> valueOf(String name) {
    return variables.getOrDefault(name, Optional.ofNullable(inherited.get(name)));
  }

  /** Puts a launcher in front of the command. */
  public Start under(List<String> launcher) {
    command.addAll(0, launcher);
    return this;
  }

  /** Runs this file, so that the command's first word may be any name. */
  public Start running(String executable) {
    redirections.add("x" + executable);
    return this;
  }

  public Start reading(Path input) {
    redirections.add("i" + input);
    return this;
  }

  /** Away from the terminal and its signals. */
  public Start loggingTo(Path file) {
    redirections.add("o" + file);
    return this;
  }

  /** On a terminal that nobody sees. */
  public Start unseen() {
    redirections.add(0, "q");
    return this;
  }

  /** A shell script that does the same but for the redirections, to be run on another host. */
  public String asScript() {
    Stream<String> removals =
        variables.entrySet().stream()
            .filter(each -> each.getValue().isEmpty())
            .map(each -> "--unset=" + each.getKey());
    // env would take a command with = in it for another setting.
    Stream<String> words =
        Stream.concat(Stream.of("/bin/sh", "-c", "exec \"$0\" \"$@\""), command.stream());
    return "cd "
        + quoted(cwd.toString())
        + " && exec env "
        + Stream.of(removals, settings().stream(), words)
            .flatMap(part -> part)
            .map(Start::quoted)
            .collect(Collectors.joining(" "))
        + "\n";
  }

  private static String quoted(String word) {
    return "'" + word.replace("'", "'\\''") + "'";
  }

  String fields() {
    List<String> fields = new ArrayList<>(List.of("d" + cwd));
    fields.addAll(redirections);
    variables.forEach(
        (name, value) -> fields.add(value.map(text -> "e" + name + "=" + text).orElse("u" + name)));
    for (String word : command) {
      fields.add(
          OwnArguments.bytesOf(word)
              .map(bytes -> "h" + HexFormat.of().formatHex(bytes))
              .orElse("a" + word));
    }
    return String.join("\0", fields) + "\0";
  }
}
